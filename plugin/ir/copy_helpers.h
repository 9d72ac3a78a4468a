// A program's own `memcpy` takes `void *`, so only its callers show which types it copies between.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// Follows each call of a function that copies bytes from one parameter to another with a weak
/// `Copy`, if the arguments' types show that values go from one member to another.
void show_copies_at_calls(Program &program);

} // namespace lfcpa
