#include "report/text.h"

#include <filesystem>
#include <fstream>

namespace lfcpa {
namespace {

constexpr uintmax_t kMaxSourceSize = uintmax_t{64} << 20;

bool continues(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

/// The length of the character that `bytes` starts with; 0 if that is malformed.
size_t character_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80)
    return 1;
  const size_t length = lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
  if (length == 0 || bytes.size() < length)
    return 0;
  uint32_t code = lead & (0x7FU >> length);
  for (size_t i = 1; i < length; ++i) {
    if (!continues(bytes[i]))
      return 0;
    code = code << 6 | (static_cast<unsigned char>(bytes[i]) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

} // namespace

std::string valid_utf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const size_t length = character_length(bytes);
    if (length != 0) {
      text += bytes.substr(0, length);
    } else {
      const auto byte = static_cast<unsigned char>(bytes.front());
      text += static_cast<char>(0xC0 | byte >> 6);
      text += static_cast<char>(0x80 | (byte & 0x3F));
    }
    bytes.remove_prefix(std::max<size_t>(length, 1));
  }
  return text;
}

std::string shortened(std::string_view text, size_t limit) {
  if (text.size() <= limit)
    return std::string(text);
  while (limit > 0 && continues(text[limit]))
    --limit;
  return std::string(text.substr(0, limit)) + "...";
}

std::string counted(size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::vector<std::string> split_lines(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF"))
    text.remove_prefix(3);
  std::vector<std::string> lines;
  while (!text.empty()) {
    const size_t end = std::min(text.find_first_of("\r\n"), text.size());
    lines.push_back(valid_utf8(text.substr(0, end)));
    text.remove_prefix(end);
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<size_t>(1, text.size()));
  }
  return lines;
}

std::optional<std::vector<std::string>> read_source(const SourceFile &file) {
  namespace fs = std::filesystem;
  // A tree that has moved since the build is still found from within it.
  for (const fs::path &path : {fs::path(file.directory) / file.path, fs::path(file.path)}) {
    // This fails for a pipe or a device, which could block or never end.
    std::error_code error;
    const uintmax_t size = fs::file_size(path, error);
    if (error || size > kMaxSourceSize)
      continue;
    std::string text(size, '\0');
    if (std::ifstream(path, std::ios::binary).read(text.data(), static_cast<std::streamsize>(size)))
      return split_lines(text);
  }
  return {};
}

std::string_view SourceLines::at(Position position) {
  if (!position.file)
    return {};
  const auto [entry, fresh] = files_.try_emplace(position.file);
  if (fresh)
    if (auto lines = read_source(program_.files[position.file]))
      entry->second = std::move(*lines);
  if (position.line == 0 || position.line > entry->second.size())
    return {};
  const std::string_view line = entry->second[position.line - 1];
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

} // namespace lfcpa
