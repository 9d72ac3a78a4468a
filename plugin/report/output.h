// Writes a report whole or not at all.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace lfcpa {

/// Takes a text piece by piece, so that a large one is never in memory whole.
using Sink = std::function<void(std::string_view)>;
using Producer = std::function<void(const Sink &)>;

/// Replaces the file at `path` in one step; a device or a pipe is written to directly. Throws
/// `std::system_error`, whose message names the path and the cause, and then leaves any earlier
/// file as it was.
void write_file(const std::string &path, std::string_view text);
/// The same for what `produce` gives. Its own exceptions also leave the earlier file.
void write_file(const std::string &path, const Producer &produce);

/// To a descriptor that stays open; `name` is for the message.
void write_to(int descriptor, const std::string &name, const Producer &produce);

} // namespace lfcpa
