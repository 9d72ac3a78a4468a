// The `embed` option: puts the unit's IR into a section of the object file, unsolved.
#pragma once

namespace lfcpa {

/// Registers a pass where the analysis sees a unit. At the link of `-flto` there is nothing to do.
void register_embed_pass(const char *plugin);

} // namespace lfcpa
