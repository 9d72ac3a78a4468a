// `embed`, second half: watches the optimizers and the back end, and stores the unit's `Frames`.
#pragma once

namespace lfcpa {

void register_frame_recorder(const char *plugin);

} // namespace lfcpa
