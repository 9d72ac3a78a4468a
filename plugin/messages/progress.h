// A status line on the terminal for work that takes long enough to wonder about.
#pragma once

#include <string>
#include <thread>

namespace lfcpa::cli {

/// While it lives, shows `activity` and the time taken on standard error, if that is a terminal.
/// Quick work shows nothing, and the line is erased at the end. Print nothing meanwhile.
class Progress {
public:
  explicit Progress(const std::string &activity);

private:
  std::jthread ticker_;
};

/// Whether a file descriptor is a terminal that understands escape sequences.
bool is_capable_terminal(int descriptor);

} // namespace lfcpa::cli
