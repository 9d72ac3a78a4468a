// What the probes `__lfcpa_show` and `__lfcpa_alias` say.
#pragma once

#include "names/names.h"
#include "solver/solution.h"

#include <string>

namespace lfcpa {

/// The note for the `Show` or `Alias` statement at `probe`: `lfcpa: {a, b}`, `lfcpa: no alias`.
std::string probe_note(const Solution &solution, const Names &names, Point probe);

/// One note for the statements that are copies of one probe, as in a template's instances.
std::string probe_note(const Solution &solution, const Names &names, std::span<const Point> copies);

} // namespace lfcpa
