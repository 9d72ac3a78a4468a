// Hands the results to the rest of the compiler: attributes, the query API and the optimizer.
#pragma once

#include "gcc/analysis.h"

namespace lfcpa::writeback {

/// Call from `plugin_init`.
void register_all(const char *plugin, const Options &options);

/// Whether an attribute or a client is waiting for the pass `lfcpa` to solve.
bool wants_solution();

/// The pass `lfcpa` calls these two around `analyse`.
void before_solving(Translation &translation, SolverOptions &options);
void after_solving(std::unique_ptr<Analysis> analysis);

} // namespace lfcpa::writeback
