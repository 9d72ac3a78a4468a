// The files that belong with a linked one: its separate debug file, and its shared libraries.
#pragma once

#include "elf/binary.h"

namespace lfcpa::cli {

/// Whether it is what `objcopy --only-keep-debug` makes: symbols, but neither code nor exports.
bool is_debug_file(const Image &image);

/// Gives a stripped file the symbols of its debug file, and our sections if those went there too.
/// Does nothing unless a debug file of this very build is where GDB would look for it.
void add_debug_file(Image &image);

/// The shared libraries that `image` needs, that have a `.lfcpa` section, and that are not among
/// `given`.
std::vector<std::string> embedded_libraries(const Image &image,
                                            const std::vector<const Image *> &given);

} // namespace lfcpa::cli
