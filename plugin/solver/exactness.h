// Which contexts can differ from those of `budget=0` without holding a marked set.
//
// The mark `approximated` follows values. But an approximated pointer also steers control: a store
// through it goes on where the true, empty set would have stopped, and a call through it enters
// functions that may never run. All that comes after such a statement may count as reached wrongly.
#pragma once

#include "solver/contexts.h"

namespace lfcpa {

/// Sets `Fallbacks::after_approximation`.
void mark_consequences(Domain &domain, const PreAnalysis &pre, ContextGraph &graph);

} // namespace lfcpa
