// `optimize`: a second run of the analysis, where `-fipa-pta` runs, whose sets go to GCC.
//
// `-fipa-pta` freezes its sets, and so loses `restrict` and every name made later. Here GCC still
// computes its own sets whenever it would have (the passes `alias` and `pre`), and ours are then
// intersected with those anew.
#pragma once

#include "gcc/options.h"

namespace lfcpa::writeback {

void register_optimizer(const char *plugin, const Options &options);

} // namespace lfcpa::writeback
