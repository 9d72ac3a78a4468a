// Adds the runtime's hooks to GIMPLE, after the analysis has seen it.
//
//   frame = __lfcpa_check_enter (function)
//   __lfcpa_check_local (frame, &x, sizeof x, object)      each local whose address is taken
//   __lfcpa_check_access (frame, site, &p->next)
//   q = p->next
//   __lfcpa_check_leave (frame)
#pragma once

#include "../tables/tabulate.h"

#include "sites.h"

namespace lfcpa::checker {

/// The variables, literals and functions whose address a pointer can hold, and the linker knows.
/// If the unit is `linked` with others, they can take the address of any variable that it exports.
std::vector<Static> static_objects(const Translation &translation, bool linked);

/// Also lists the statics for the runtime. Without `needs`, it adds every hook that could be
/// needed.
void instrument(const Translation &translation, size_t unit, const std::vector<GimpleSite> &sites,
                const std::vector<Static> &statics, const std::optional<Needs> &needs);

} // namespace lfcpa::checker
