// Gives each call of an allocator a heap object of its own.
//
// A wrapper of the library's allocators is copied per call. A function that is only declared to be
// an allocator, such as one that carves up a pool, is called as before, and its result is then
// replaced by a fresh object.
#pragma once

#include "ir/prepare.h"

namespace lfcpa {

void separate_allocations(Program &program, const PrepareOptions &options);

} // namespace lfcpa
