// The program's own copies of libstdc++'s templates and inline functions.
//
// Such a copy is exported: each unit offers it to the others, and an executable offers it to the
// library if that has the function too. Taken as an entry point, `std::move` would hand all that it
// is given to the outside world. But every definition does the same, so other code might as well
// have run its own.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// Stops those copies from being entry points. One whose address escapes still is.
void hide_library_templates(Program &program);

} // namespace lfcpa
