// Follows each new block from its allocation until other code can come by its address.
//
//   n = malloc (sizeof *n);
//   n->data = x;               surely the new block, so `data` has lost its `?`
//   list->head = n;            `next` was not written: from here on anyone may find its `?`
//
// Until the address is stored somewhere, only the registers that come from the allocation lead to
// the block, and the local variables whose own address has not been used yet. The walk goes with
// them into the functions that they are passed to, and up to the callers that they are returned to.
#pragma once

#include "ir/program.h"

#include <optional>

namespace lfcpa {

/// Past this, whatever has not been written yet counts as seen.
constexpr int kStatementsPerWalk = 3000;

/// The last bit stands for all further words.
using Words = decltype(Object::written_first);

/// What a walk has to know of a function.
struct Outline {
  /// The calls that can enter it; no value if others can too.
  std::optional<std::vector<Point>> callers;
  int statements = 0;
  /// A `longjmp` can land in it, from anywhere.
  bool lands_jumps = false;
};
using Outlines = Table<FunctionId, Outline>;

/// The words whose first value other code can find. Sets `Statement::first_value` on the loads that
/// come before one of the others is written.
Words first_values_seen(Program &program, const Outlines &outlines, Point allocation);
/// The same for a local, which ends when its function returns.
Words first_values_seen(Program &program, const Outlines &outlines, ObjectId local);

/// Whether a statement gives a local `?` because its scope ends.
bool ends_scope(const Statement &store, ObjectId local);

} // namespace lfcpa
