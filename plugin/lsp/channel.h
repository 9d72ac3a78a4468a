// JSON-RPC over standard input and output, framed as the Language Server Protocol has it.
#pragma once

#include <chrono>
#include <nlohmann/json.hpp>
#include <optional>

namespace lfcpa::cli {

using Json = nlohmann::json;

class Channel {
public:
  /// No value if no whole message comes within `patience`. One that is no JSON is `is_discarded`.
  /// Throws a `Failure` if the framing is broken, since no later message can then be found.
  std::optional<Json> receive(std::chrono::milliseconds patience);
  /// The editor has closed its end, and every message has been received.
  bool closed() const { return closed_; }

  static void send(Json message);

private:
  std::optional<Json> take();

  std::string input_;
  bool closed_ = false;
};

} // namespace lfcpa::cli
