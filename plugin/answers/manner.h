// Tells the writes that a library model only allows for from those that a user would call writes.
#pragma once

#include "answers/records.h"

namespace lfcpa::cli {

/// For a model of `function` that writes data through a pointer, which may be its first argument.
Manner manner_of_write(const Object &function, bool first_argument);

} // namespace lfcpa::cli
