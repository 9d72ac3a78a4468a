#include "report/sources.h"

#include "report/text.h"

#include <algorithm>
#include <boost/crc.hpp>
#include <fstream>

namespace lfcpa {
namespace {

namespace fs = std::filesystem;

/// Empty unless `path` leads to a regular file.
std::string real_file(const fs::path &path) {
  std::error_code error;
  return fs::is_regular_file(path, error) ? fs::canonical(path, error).string() : "";
}

/// Empty if it cannot be read, or is too large to be source.
std::string read_bytes(const std::string &path) {
  constexpr uintmax_t kLargest = uintmax_t{64} << 20;
  std::error_code error;
  const uintmax_t size = fs::file_size(path, error);
  std::string bytes(error || size > kLargest ? 0 : size, '\0');
  if (!bytes.empty() &&
      !std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
    bytes.clear();
  return bytes;
}

bool is_later(const fs::path &path, fs::file_time_type time) {
  std::error_code error;
  const fs::file_time_type written = fs::last_write_time(path, error);
  return !error && written > time;
}

} // namespace

std::string compiled_path(const SourceFile &file) {
  return (fs::path(file.directory) / file.path).lexically_normal();
}

uint32_t source_checksum(const std::string &path) {
  const std::string bytes = read_bytes(path);
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return bytes.empty() ? 0 : std::max<uint32_t>(crc.checksum(), kMixedChecksum + 1);
}

Sources::Sources(Table<FileId, SourceFile> files, SourceSearch search)
    : files_(std::move(files)), search_(std::move(search)), paths_(files_.size()) {
  for (const std::string &root : search_.roots)
    look_under(root);
  for (FileId id : files_.ids())
    if (paths_[id].empty())
      paths_[id] = real_file(fs::path(files_[id].directory) / files_[id].path);
  for (const std::string &guess : search_.guesses)
    look_under(guess);
}

void Sources::look_under(const std::string &root) {
  // By the folder that `root` would stand for: the files that are then found.
  std::map<std::string, std::vector<std::pair<FileId, std::string>>> found;
  for (FileId id : files_.ids()) {
    if (!paths_[id].empty())
      continue;
    const std::string full = "/" + compiled_path(files_[id]);
    for (size_t slash = 0; slash != std::string::npos; slash = full.find('/', slash + 1))
      if (std::string path = real_file(root + full.substr(slash)); !path.empty())
        found[full.substr(0, slash)].emplace_back(id, std::move(path));
  }
  // Of equally good folders the first is the outermost, which matches the most of each path.
  const auto best =
      std::ranges::max_element(found, {}, [](const auto &entry) { return entry.second.size(); });
  if (best != found.end())
    for (auto &[id, path] : best->second)
      paths_[id] = std::move(path);
}

bool Sources::changed(FileId file) const {
  if (files_[file].checksum != 0 && !paths_[file].empty()) {
    const auto [now, fresh] = checksums_.try_emplace(file);
    if (fresh)
      now->second = source_checksum(paths_[file]);
    return now->second != files_[file].checksum;
  }
  if (!search_.built || paths_[file].empty() || !is_later(paths_[file], *search_.built))
    return false;
  // A copy is newer than its original, and no different for that.
  const std::string original = real_file(fs::path(files_[file].directory) / files_[file].path);
  return original.empty() || is_later(original, *search_.built) ||
         read_bytes(original) != read_bytes(paths_[file]);
}

const std::optional<std::vector<std::string>> &Sources::lines(FileId file) {
  const auto [entry, fresh] = lines_.try_emplace(file);
  if (fresh && !paths_[file].empty())
    entry->second = read_source({paths_[file]});
  return entry->second;
}

const Sources::Text &Sources::quotable(FileId file) {
  const auto [entry, fresh] = texts_.try_emplace(file);
  auto &[bytes, starts] = entry->second;
  if (!fresh || changed(file))
    return entry->second;
  bytes = read_bytes(paths_[file]);
  starts.push_back(0);
  for (size_t at = 0; at < bytes.size(); ++at)
    if (bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n') || at + 1 == bytes.size())
      starts.push_back(at + 1);
  return entry->second;
}

std::string Sources::quote(Position position) {
  if (!position.file || position.line == 0)
    return {};
  const auto &[bytes, starts] = quotable(position.file);
  if (position.line >= starts.size())
    return {};
  const size_t start = starts[position.line - 1];
  const std::vector<std::string> line =
      split_lines(std::string_view(bytes).substr(start, starts[position.line] - start));
  return line.empty() ? ""
                      : line[0].substr(std::min(line[0].find_first_not_of(" \t"), line[0].size()));
}

} // namespace lfcpa
