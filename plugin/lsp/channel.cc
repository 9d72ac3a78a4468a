#include "lsp/channel.h"

#include "messages/failure.h"
#include "report/output.h"

#include <algorithm>
#include <charconv>
#include <poll.h>
#include <unistd.h>

namespace lfcpa::cli {
namespace {

constexpr size_t kMaxHeaderBytes = 4096;
constexpr size_t kMaxMessageBytes = size_t{256} << 20;
/// Copying a JSON value recurses.
constexpr int kMaxDepth = 128;

size_t content_length(std::string header) {
  constexpr std::string_view kField = "content-length:";
  std::ranges::transform(header, header.begin(), [](unsigned char c) { return std::tolower(c); });
  const size_t field = header.find(kField);
  const size_t digits =
      field == std::string::npos ? field : header.find_first_not_of(' ', field + kField.size());
  size_t length = 0;
  if (digits == std::string::npos ||
      std::from_chars(header.data() + digits, header.data() + header.size(), length).ec !=
          std::errc() ||
      length > kMaxMessageBytes)
    throw Failure(Status::Usage, "a message has no Content-Length, or one over 256 MiB\n"
                                 "lfcpa lsp is for an editor to start; see man lfcpa");
  return length;
}

} // namespace

std::optional<Json> Channel::take() {
  const size_t end = input_.find("\r\n\r\n");
  if (end == std::string::npos && input_.size() <= kMaxHeaderBytes)
    return {};
  const size_t length = content_length(end == std::string::npos ? "" : input_.substr(0, end));
  const size_t start = end + 4;
  if (input_.size() - start < length)
    return {};
  const auto is_shallow = [](int depth, Json::parse_event_t, Json &) { return depth < kMaxDepth; };
  Json message = Json::parse(input_.substr(start, length), is_shallow, false);
  input_.erase(0, start + length);
  return message;
}

std::optional<Json> Channel::receive(std::chrono::milliseconds patience) {
  for (;;) {
    if (std::optional<Json> message = take())
      return message;
    pollfd input{STDIN_FILENO, POLLIN};
    if (poll(&input, 1, static_cast<int>(patience.count())) <= 0)
      return {};
    std::array<char, 65536> block{};
    const ssize_t count = read(STDIN_FILENO, block.data(), block.size());
    if (count <= 0) {
      closed_ = count == 0 || (errno != EINTR && errno != EAGAIN);
      return {};
    }
    input_.append(block.data(), static_cast<size_t>(count));
  }
}

void Channel::send(Json message) {
  message["jsonrpc"] = "2.0";
  const std::string text = message.dump(-1, ' ', false, Json::error_handler_t::replace);
  try {
    write_to(STDOUT_FILENO, "to the editor", [&](const Sink &out) {
      out("Content-Length: " + std::to_string(text.size()) + "\r\n\r\n" + text);
    });
  } catch (const std::system_error &error) {
    throw Failure(Status::CannotWrite, error.what());
  }
}

} // namespace lfcpa::cli
