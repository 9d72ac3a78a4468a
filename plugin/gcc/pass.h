// The pass `lfcpa`, which analyses the program and writes what the options ask for.
#pragma once

#include "gcc/options.h"

namespace lfcpa {

/// Whether this compiler is the one that the linker runs for `-flto`. Unlike `in_lto_p`, it is
/// right while plugins are being loaded.
bool is_link_time();

/// `options` must outlive the compilation.
void register_analysis_pass(const char *plugin, const Options &options);

} // namespace lfcpa
