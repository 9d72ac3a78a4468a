// Where an index can take a pointer within a firm object.
//
// With `struct request { long id; struct buffer small[4], last; void *links[2]; } r`, and a
// `struct buffer *p` anywhere in `r`, `p + i` is in `r.small` or at `r.last`. It is never in
// `r.links`, so one stray pointer does not blur every member of `r`.
#pragma once

#include "memory/typed.h"

namespace lfcpa {

/// The places where the element of a typed `Offset` fits. `moved` is `from` after the step, which
/// is all that is left where types say nothing.
Locations snap_to_elements(const Program &program, Planes &planes, const Location &from,
                           const Location &moved, const Access &step);

} // namespace lfcpa
