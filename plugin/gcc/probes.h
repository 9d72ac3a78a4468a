// The notes of `__lfcpa_show` and `__lfcpa_alias`.
#pragma once

#include "names/names.h"

#include "gcc/analysis.h"

namespace lfcpa {

/// Emits one note for each probe of the source, in the order of their positions. `names` is null
/// if the analysis has no solution.
void emit_probe_notes(const Analysis &analysis, const Names *names);

bool has_probes(const Program &program);

} // namespace lfcpa
