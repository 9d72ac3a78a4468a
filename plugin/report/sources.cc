#include "report/sources.h"

#include "report/text.h"

#include <algorithm>

namespace lfcpa {
namespace {

namespace fs = std::filesystem;

/// Empty unless `path` leads to a regular file.
std::string real_file(const fs::path &path) {
  std::error_code error;
  return fs::is_regular_file(path, error) ? fs::canonical(path, error).string() : "";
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
  if (!search_.built || paths_[file].empty() || !is_later(paths_[file], *search_.built))
    return false;
  // A copy is newer than its original, and no different for that.
  const std::string original = real_file(fs::path(files_[file].directory) / files_[file].path);
  return original.empty() || is_later(original, *search_.built) ||
         read_source({original}) != read_source({paths_[file]});
}

const std::optional<std::vector<std::string>> &Sources::lines(FileId file) {
  const auto [entry, fresh] = lines_.try_emplace(file);
  if (fresh && !paths_[file].empty())
    entry->second = read_source({paths_[file]});
  return entry->second;
}

std::string_view Sources::quote(Position position) {
  if (!position.file || changed(position.file))
    return {};
  const auto &text = lines(position.file);
  if (!text || position.line == 0 || position.line > text->size())
    return {};
  const std::string_view line = (*text)[position.line - 1];
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

} // namespace lfcpa
