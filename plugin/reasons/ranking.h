// Counts the indirect calls and dereferences that each root of `unknown` accounts for.
#pragma once

#include "reasons/causes.h"
#include "report/callgraph.h"

namespace lfcpa::cli {

/// All the calls of one outside function are one cause, as are all exported symbols.
struct Tally {
  /// The one of them that accounts for the most.
  Cause cause;
  /// How many other symbols there are among them.
  size_t others = 0;
  size_t calls = 0;
  size_t dereferences = 0;
};

/// The worst first. Each use counts for its nearest root alone, though it can have several.
std::vector<Tally> rank_causes(const Solution &solution, const Names &names,
                               const std::vector<IndirectCall> &calls);

} // namespace lfcpa::cli
