// The second oracle: a program without recursion, with every call inlined into its start.
//
// Value contexts must give exactly the sets of the inlined program. Objects, and so allocation
// sites, stay as they are, and each copy of a statement keeps its `origin`. The result is not in
// SSA form, which the reference solver does not need.
#pragma once

#include "reference/extractors.h"

namespace lfcpa::reference {

/// `calls` must have no cycle. No result if it would have more than `most_blocks`.
std::optional<Program> inline_calls(const Program &program, const CallGraph &calls,
                                    size_t most_blocks = 2000);

} // namespace lfcpa::reference
