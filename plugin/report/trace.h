// The trace of a solution, as text: where the work went, and where precision was given up.
#pragma once

#include "names/names.h"
#include "solver/solution.h"

namespace lfcpa {

/// Each line starts with `lfcpa: trace: `. docs/solver.md shows one.
std::string trace_text(const Solution &solution, const Names &names);

} // namespace lfcpa
