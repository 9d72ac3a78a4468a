#include "lsp/documents.h"

#include "expressions/expression.h"

#include <algorithm>
#include <charconv>
#include <fmt/format.h>

namespace lfcpa::cli {
namespace {

constexpr std::string_view kScheme = "file://";

/// How many UTF-16 units the character that starts with this byte has; 0 within a character.
size_t units_of(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return (byte & 0xC0) == 0x80 ? 0 : byte >= 0xF0 ? 2 : 1;
}

Json point(uint32_t line, std::string_view text, size_t byte) {
  size_t units = byte > text.size() ? byte - text.size() : 0;
  for (char c : text.substr(0, byte))
    units += units_of(c);
  return {{"line", std::max(line, 1U) - 1}, {"character", units}};
}

std::string uri_of(const std::string &path) {
  std::string uri(kScheme);
  for (char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain =
        std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != std::string::npos;
    uri += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

std::string_view line_of(const Lines &lines, uint32_t number) {
  return number >= 1 && number <= lines.size() ? std::string_view(lines[number - 1]) : "";
}

} // namespace

std::string path_of(const std::string &uri) {
  if (!uri.starts_with(kScheme))
    return "";
  std::string path;
  for (size_t i = uri.find('/', kScheme.size()); i < uri.size(); ++i) {
    unsigned byte = 0;
    const bool escaped = uri[i] == '%' && i + 2 < uri.size() &&
                         std::from_chars(&uri[i + 1], &uri[i + 3], byte, 16).ptr == &uri[i + 3];
    path += escaped ? static_cast<char>(byte) : uri[i];
    i += escaped ? 2 : 0;
  }
  std::error_code ignored;
  return std::filesystem::weakly_canonical(path, ignored);
}

Json Cursor::range(size_t begin, size_t end) const {
  return {{"start", point(line, text, begin)}, {"end", point(line, text, end)}};
}

Documents::Documents(const Overview &overview, SourceSearch search, const OpenTexts &open)
    : overview_(overview), sources_(overview.files, std::move(search)), open_(open) {
  for (FileId id : overview.files.ids())
    if (!sources_.path(id).empty())
      by_path_.try_emplace(sources_.path(id), overview.code.first[id]);
}

FileId Documents::file_of(const std::string &path) {
  const auto found = by_path_.find(path);
  return found == by_path_.end() ? FileId() : found->second;
}

const Lines *Documents::text_built(FileId file) {
  const bool unchanged = read_unchanged_.try_emplace(file, !sources_.changed(file)).first->second;
  const std::optional<Lines> &lines = sources_.lines(file);
  return unchanged && lines ? &*lines : nullptr;
}

const Lines &Documents::text_now(FileId file) {
  static const Lines kNone;
  text_built(file);
  if (const auto open = open_.find(sources_.path(file)); open != open_.end())
    return open->second;
  return sources_.lines(file) ? *sources_.lines(file) : kNone;
}

std::optional<Documents::Unchanged> Documents::unchanged(FileId file) {
  const Lines *built = text_built(file);
  const Lines &now = text_now(file);
  if (built == nullptr || built == &now || *built == now)
    return {};
  const auto head = std::ranges::mismatch(*built, now).in1 - built->begin();
  const auto tail =
      std::mismatch(built->rbegin(), built->rend() - head, now.rbegin(), now.rend() - head).first -
      built->rbegin();
  return Unchanged{static_cast<size_t>(head), static_cast<size_t>(tail), built->size(), now.size()};
}

bool Documents::edited(FileId file) { return text_built(file) == nullptr || unchanged(file); }

uint32_t Documents::line_now(Position position) {
  const std::optional<Unchanged> same = unchanged(overview_.code.first[position.file]);
  if (!same || position.line <= same->head)
    return position.line;
  if (position.line + same->tail > same->built)
    return static_cast<uint32_t>(position.line + same->now - same->built);
  return static_cast<uint32_t>(std::min<size_t>(position.line, same->now - same->tail));
}

std::optional<Cursor> Documents::cursor(const Json &parameters) {
  Cursor cursor{file_of(path_of(parameters.at("textDocument").at("uri")))};
  if (!cursor.file)
    return {};
  const Json &position = parameters.at("position");
  cursor.line = cursor.built_line = position.at("line").get<uint32_t>() + 1;
  cursor.text = line_of(text_now(cursor.file), cursor.line);
  const auto wanted = position.at("character").get<size_t>();
  for (size_t units = 0; cursor.byte < cursor.text.size(); ++cursor.byte)
    if ((units += units_of(cursor.text[cursor.byte])) > wanted)
      break;
  if (const std::optional<Unchanged> same = unchanged(cursor.file);
      same && cursor.line > same->head)
    cursor.built_line = cursor.line + same->tail > same->now
                            ? static_cast<uint32_t>(cursor.line + same->built - same->now)
                            : 0;
  return cursor;
}

Json Documents::location(Position position) {
  if (!position.file || sources_.path(position.file).empty())
    return nullptr;
  const uint32_t line = line_now(position);
  const std::string_view text = line_of(text_now(overview_.code.first[position.file]), line);
  const size_t begin = std::min<size_t>(std::max(position.column, 1U) - 1, text.size());
  const size_t word =
      std::find_if_not(text.begin() + begin, text.end(), is_word_byte) - text.begin();
  const size_t end = std::min(std::max(word, begin + 1), text.size());
  return {{"uri", uri_of(sources_.path(position.file))},
          {"range", {{"start", point(line, text, begin)}, {"end", point(line, text, end)}}}};
}

Json Documents::lines_range(Position first, uint32_t last_line) {
  const uint32_t from = line_now(first);
  const uint32_t to = std::max(from, line_now({first.file, last_line}));
  return {{"start", point(from, "", 0)}, {"end", point(to + 1, "", 0)}};
}

} // namespace lfcpa::cli
