// Finds the comparison of pointers that a branch depends on.
#pragma once

#include "gcc/gcc.h"

#include <optional>

namespace lfcpa {

struct PointerTest {
  tree a;
  tree b;
  /// The branch's condition holds if they are equal, and not if they differ.
  bool equal;
};

/// Looks through conversions, `!` and `__builtin_expect`.
std::optional<PointerTest> pointer_test(const gcond *condition);

} // namespace lfcpa
