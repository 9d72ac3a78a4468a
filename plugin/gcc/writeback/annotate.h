// `annotate`: each pointer's set as an attribute on its declaration.
//
// The attribute lists all that the variable ever holds, by source names. A copy that inlining or
// cloning makes holds some of those values, and strings stream as they are, so the attribute stays
// right. Only identical code folding gives a body new values, and it also compares attributes.
#pragma once

#include "solver/solution.h"

#include "gcc/translate.h"

namespace lfcpa::writeback {

/// Registers what keeps the attributes right, and out of the way, during identical code folding.
void register_annotations(const char *plugin);

/// An attribute covers every version of its variable, dead ones too.
void keep_annotated_live(const Translation &translation, SolverOptions &options);

void annotate(const Translation &translation, const Solution &solution);

} // namespace lfcpa::writeback
