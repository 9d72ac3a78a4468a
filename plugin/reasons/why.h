// How a pointee came to a pointer: one shortest chain of assignments and calls.
//
// The search runs backward from the pointer, breadth first: from a register to its definition,
// from a parameter to the arguments, from a call to the callee's returns, and from a load to the
// stores that reach it. It keeps to values whose set, in their context, holds the pointee, and
// leaves a callee by the call that it came in by. It ends where the address is made.
#pragma once

#include "reasons/stores.h"
#include "names/names.h"

namespace lfcpa::cli {

struct Reason {
  Position position;
  /// None for the initialiser of a global.
  FunctionId function;
  /// `p = &a`, `p is passed to f as q`.
  std::string text;
};

struct Explanation {
  /// The earliest first. Empty if no chain was found.
  std::vector<Reason> reasons;
  /// The solution's own sets gave no chain, as after a fallback. This one is by the pre-analysis,
  /// which knows no order of statements and no contexts.
  bool approximated = false;
};

/// `starts` are uses whose operand's set holds `pointee`.
Explanation explain(const Solution &solution, const Names &names,
                    const std::vector<Occurrence> &starts, const Location &pointee);

} // namespace lfcpa::cli
