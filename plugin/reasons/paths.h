// The chains of calls that lead to a context.
//
// Calls that present the same values share a context, so one context can have very many chains.
#pragma once

#include "solver/solution.h"

namespace lfcpa::cli {

struct CallPath {
  /// The calls in the source, outermost first. Empty if the context is itself an entry point.
  std::vector<Point> calls;
  /// It starts with a call by outside code or a new thread, not with the program's start.
  bool from_outside = false;
};

struct CallPaths {
  /// None enters a context twice, and the first is a shortest one.
  std::vector<CallPath> paths;
  bool complete = true;
};

class PathFinder {
public:
  explicit PathFinder(const Solution &solution);
  CallPaths paths_to(ContextId context, size_t most) const;

private:
  size_t depth(ContextId context) const;
  std::vector<CallEdge> nearest_callers_last(ContextId context) const;

  const Solution *solution_;
  /// The fewest calls from an entry point.
  Table<ContextId, size_t> depths_;
};

} // namespace lfcpa::cli
