// The `embed` option: puts the unit's IR into a section of the object file, unsolved.
#pragma once

#include <string>
#include <string_view>

namespace lfcpa {

/// The assembler text that appends `bytes` to a section that is not allocated.
std::string section_text(const char *name, std::string_view bytes);

/// Adds such text as a top-level `asm`, which `-flto` carries to the link.
void embed_in_gimple(const std::string &text);

/// Registers a pass where the analysis sees a unit. At the link of `-flto` there is nothing to do.
void register_embed_pass(const char *plugin);

} // namespace lfcpa
