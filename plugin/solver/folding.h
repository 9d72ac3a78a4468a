// Folding: leaving the crowded part of what has escaped to `unknown`.
//
// Once outside code has run, an escaped cell that is never killed holds `unknown` for good. All
// else that it holds has escaped too, so `unknown` stands for that already. A load from it can
// therefore give `unknown` alone, and mean the same:
//
//   h->next = g; external (h); p = h->next;       {?, g, unknown} becomes {unknown}
//
// A second pre-analysis is run on that rule. Its sets and its call graph are far smaller, and the
// later phases work from it. A load that can come before any outside code is marked as
// approximated (see `Storage::witness`). Answers list the escaped objects again, as the first
// pre-analysis has them.
#pragma once

#include "solver/sharing.h"

namespace lfcpa {

/// The objects that have escaped, are never killed, and can point to more than `crowd` objects.
LocationSet foldable(Domain &domain, const PreAnalysis &pre, const Sharing &sharing,
                     uint32_t crowd);

/// The calls of a folded solution, with one more for each function that `unknown` stands for in a
/// callee's set. That call enters the context in which the outside world calls the function.
struct ListedCalls {
  ListedCalls(const Program &program, const PreAnalysis &pre, const ContextGraph &graph);

  Table<ContextId, std::vector<CallEdge>> callees;
  Table<ContextId, std::vector<CallEdge>> callers;
};

} // namespace lfcpa
