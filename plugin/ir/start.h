// What the C runtime does around `main`.
//
//   start:    constructors; main(number, unknown, ...); exiting
//   exiting:  exit handlers; destructors; exit handlers; never returns
//
// `exit` runs `exiting` too, so handlers and destructors see the state of each way out.
#pragma once

#include "ir/library/runtime.h"

namespace lfcpa {

/// Sets `Program::start` if there is a `main`. Without one, constructors and destructors are entry
/// points. `calls_outside` says that the program calls code which may itself call `exit`.
void build_start(Program &program, Runtime &runtime, bool calls_outside);

} // namespace lfcpa
