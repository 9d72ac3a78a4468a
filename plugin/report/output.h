// Writes a report whole or not at all.
#pragma once

#include <string>
#include <string_view>

namespace lfcpa {

/// Replaces the file at `path` in one step; a device or a pipe is written to directly. Throws
/// `std::system_error`, whose message names the path and the cause, and then leaves any earlier
/// file as it was.
void write_file(const std::string &path, std::string_view text);

} // namespace lfcpa
