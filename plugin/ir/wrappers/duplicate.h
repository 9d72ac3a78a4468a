// Gives each call of an allocation wrapper its own heap object, by copying the wrapper for it.
//
// The wrappers behind the wrapper are copied too, each once per outermost call, and all their
// allocations make that call's object, unless it hands out several at once. Every other statement
// of a copy is as in the original.
#pragma once

#include "ir/wrappers/detect.h"

namespace lfcpa {

/// The most statements that are copied for one call.
constexpr size_t kStatementsPerSite = 2000;

/// Leaves alone the calls that have `Statement::allocates`, and those that come after the copies
/// have reached twice the size of the program and 100,000 statements.
void duplicate_wrappers(Program &program, const Wrappers &wrappers);

} // namespace lfcpa
