// What the C runtime does around `main`.
//
//   start:    ifunc resolvers; constructors; main(number, <argv>, <environ>); exiting
//   exiting:  exit handlers; destructors; exit handlers; never returns
//
// `exit` runs `exiting` too, so handlers and destructors see the state of each way out.
#pragma once

#include "ir/program.h"

namespace lfcpa {

class Runtime;

/// In place of a priority in `Function::constructor`, marks the body of an indirect function. Its
/// first statement is the call of the resolver, which the loader makes.
constexpr int32_t kIndirectFunction = INT32_MAX;

/// Sets `Program::start` if there is a `main`. Without one, constructors and destructors are entry
/// points.
void build_start(Program &program, Runtime &runtime);

} // namespace lfcpa
