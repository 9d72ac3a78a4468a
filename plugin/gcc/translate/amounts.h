// What the definitions of an integer say about adding it to a pointer: its stride, the pointers
// whose distance it is, and whether C++ recorded it.
#pragma once

#include "ir/program.h"

#include "gcc/gcc.h"

namespace lfcpa {

/// The assignment that defines an SSA name; null for any other value or statement.
const gassign *definition_of(const_tree value);

/// Where the constant `index` is in an array that starts at index `low`; anywhere if that
/// overflows.
Offsets element_offset(tree index, int64_t low, int64_t stride);

/// What adding the integer `amount` does to a pointer. A variable amount gives the multiples of
/// whatever stride its definition shows: `i * 8 + 4` gives 4 + 8k.
Step arithmetic_step(tree amount);

/// Pointer arithmetic by a constant.
Step arithmetic_step(int64_t amount);

/// The pointers whose differences went into the integer `amount`: `p` and `q` for `(p - q) * 8`.
std::vector<tree> distance_ends(tree amount);

/// Whether `value` is a C++ pointer to a data member, or the adjustment of `this` in a pointer to a
/// method. It may also be that member's declaration.
bool is_member_offset(const_tree value);

/// Whether the integer `amount` comes from a vtable or from a pointer to a member.
bool may_be_recorded(tree amount);

/// The largest integer of a constant table that is recorded, in case it is an `offsetof`.
constexpr int64_t kLargestTableOffset = INT16_MAX;

/// The load, parameter or result that `amount` is, but for conversions that keep its value: that
/// may come from a table of offsets. Null if the function computes the amount.
tree table_entry(tree amount);

} // namespace lfcpa
