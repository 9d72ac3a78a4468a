// Adds the runtime's hooks to GIMPLE, after the analysis has seen it.
//
//   frame = __lfcpa_check_enter (function)
//   __lfcpa_check_local (frame, &x, sizeof x, object)      each local whose address is taken
//   __lfcpa_check_access (frame, site, &p->next)
//   q = p->next
//   __lfcpa_check_leave (frame)
#pragma once

#include "tables.h"

namespace lfcpa::checker {

/// The variables, literals and functions whose address a pointer can hold, and the linker knows.
std::vector<ObjectId> static_objects(const Translation &translation);

/// Also defines the two variables that the runtime reads.
void instrument(const Translation &translation, const std::vector<Site> &sites,
                const std::vector<ObjectId> &statics, const Tables &tables);

} // namespace lfcpa::checker
