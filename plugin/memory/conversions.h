// The conversions between pointer types that a program shows. GIMPLE has no casts between pointers,
// so they show as a copy, an argument or a store whose two ends have different types.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// The types `T *` for which it converts between `T **` and `void **`.
std::vector<TypeId> pointers_passed_as_void(const Program &program);

} // namespace lfcpa
