// Finds the heap objects that stand for one block at a time, so that a store to them can kill.
//
// The block that a site has just made is its only one if the site runs once in the program. It is
// also the only one that matters if the site runs once in each call of some function, and nothing
// leads to the block after that function has returned. The block then behaves as its local.
#pragma once

#include "solver/sharing.h"

namespace lfcpa {

/// Sets `one_cell` and `owner` for those objects. The rest of `sharing` must be known.
void find_lone_blocks(Domain &domain, const PreAnalysis &pre, const ContextGraph &flat,
                      Sharing &sharing);

} // namespace lfcpa
