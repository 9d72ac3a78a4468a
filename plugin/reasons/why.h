// How a pointee came to a pointer: one shortest chain of assignments and calls.
//
// The search runs backward from the pointer, breadth first: from a register to its definition,
// from a parameter to the arguments, from a call to the callee's returns, and from a load to the
// stores that reach it. It keeps to values whose set, in their context, holds the pointee, and
// leaves a callee by the call that it came in by. It ends where the address is made. Where
// `unknown` comes from an object that has escaped, `Origins` says why it has.
#pragma once

#include "reasons/origins.h"
#include "reasons/stores.h"

namespace lfcpa::cli {

struct Explanation {
  bool exists = false;
  /// The earliest first. It stops short of the statements that the question added.
  std::vector<Reason> reasons;
  /// The solution's own sets gave no chain, as after a fallback. This one is by the pre-analysis,
  /// which knows no order of statements and no contexts.
  bool approximated = false;
  /// The root of the chain, for `unknown`.
  std::optional<Cause> cause;
};

/// A pointer that is asked about, at its `Use`.
struct Start {
  Occurrence use;
  Operand pointer;
};

/// The set of some of the `starts` holds `pointee`.
Explanation explain(const Solution &solution, const Names &names, const std::vector<Start> &starts,
                    const Location &pointee);

} // namespace lfcpa::cli
