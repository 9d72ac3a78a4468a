// A GIMPLE memory reference as a base and a step from it.
//
// With `struct s { int n; int *a[4]; } *p` and 8-byte pointers, `p[1].a[i]` has the base `*p`
// and the step 48 + {0, 8, 16, 24}, of which 40 is pointer arithmetic.
#pragma once

#include "ir/program.h"

#include "gcc/gcc.h"

namespace lfcpa {

struct Reference {
  /// A declaration, a constant or an SSA name; if `indirect`, the pointer to go through.
  tree base = NULL_TREE;
  bool indirect = false;
  Step step;
  /// The bytes touched; `kEndless` if that is not a constant.
  int64_t size = 0;
  /// A bit-field that shares its first or last byte with something else.
  bool partial = false;
  /// `Statement::within`. Never null.
  const_tree within = void_type_node;
};

/// Sees through `MEM[&a + 8]`, whose base is `a`.
Reference decompose(tree reference);

/// What the options of a function's unit say about C's aliasing rules.
Aliasing aliasing_of(tree function);

Step operator+(const Step &a, const Step &b);

} // namespace lfcpa
