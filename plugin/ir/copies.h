// The paper's closure of an aggregate assignment: a `Copy` becomes loads, then stores.
//
// The bytes are cut into lanes. Any cut that covers them is sound, and types only choose one that
// keeps fields apart. For `struct { int *p; struct { int *a, *b; } v[100]; }`:
//
//   r0 = Load b, +0           r1 = Load b, +8 + 16k          r2 = Load b, +16 + 16k
//   Store a, +8, size 1600    (only kills)
//   Store a, r0, +0           weak Store a, r1, +8 + 16k     weak Store a, r2, +16 + 16k
//
// All loads come first, so the two ranges may overlap.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// A wrapper's copies are cut by their own types, and padded to keep the original's indices.
void close_copies(Program &program);

} // namespace lfcpa
