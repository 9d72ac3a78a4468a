// Liveness at one point, from the solver's facts.
//
// The solver may well have a set for a register that is dead at a point. The query API does not
// give it, so that what a client gets depends on the equations and not on how they were solved.
#pragma once

#include "solver/solution.h"

#include <functional>
#include <map>

namespace lfcpa::writeback {

class LiveSets {
public:
  /// The solution must have kept its facts.
  explicit LiveSets(const Solution &solution) : solution_(&solution) {}

  /// Whether something that `matches` is live just before `at`, in the context or else in any.
  bool any(Point at, ContextId context, const std::function<bool(const Holder &)> &matches);

private:
  const Solution *solution_;
  /// Before each statement of a block, and at its end.
  std::map<std::pair<ContextId, BlockId>, std::vector<std::vector<Holder>>> blocks_;
};

} // namespace lfcpa::writeback
