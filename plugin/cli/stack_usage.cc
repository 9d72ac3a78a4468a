#include "cli/stack_usage.h"

#include "messages/failure.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <fstream>

namespace lfcpa::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 3> kKinds = {"static", "dynamic,bounded", "dynamic"};

/// Where the first `:LINE:COLUMN:` ends. Both file names and C++ names can hold colons.
size_t end_of_position(std::string_view text) {
  for (size_t colon = text.find(':'); colon != text.npos; colon = text.find(':', colon + 1)) {
    const size_t second = text.find_first_not_of("0123456789", colon + 1);
    if (second == text.npos || second == colon + 1 || text[second] != ':')
      continue;
    const size_t third = text.find_first_not_of("0123456789", second + 1);
    if (third != text.npos && third > second + 1 && text[third] == ':')
      return third;
  }
  return text.npos;
}

} // namespace

StackUsage::StackUsage(const std::vector<std::string> &paths) {
  for (const std::string &path : paths) {
    std::error_code error;
    if (!fs::is_directory(path, error)) {
      read(path);
      continue;
    }
    bool found = false;
    for (fs::recursive_directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error))
      if (entry->path().extension() == ".su") {
        read(entry->path());
        found = true;
      }
    if (error || !found)
      throw Failure(Status::BadInput,
                    path + ": " +
                        (error ? error.message() : "no .su file; compile with -fstack-usage"));
  }
}

void StackUsage::read(const std::string &path) {
  std::error_code ignored;
  std::ifstream file;
  if (fs::is_regular_file(path, ignored))
    file.open(path);
  if (!file.is_open())
    throw Failure(Status::BadInput, path + ": is not a file that can be read");
  std::string line;
  for (size_t number = 1; std::getline(file, line); ++number) {
    const size_t last = line.rfind('\t');
    const size_t first = line.rfind('\t', last - 1);
    const auto kind = std::ranges::find(kKinds, std::string_view(line).substr(last + 1));
    uint64_t bytes = 0;
    if (first >= last || kind == kKinds.end() ||
        std::from_chars(&line[first + 1], &line[last], bytes).ptr != &line[last])
      throw Failure(Status::BadInput,
                    path + ":" + std::to_string(number) + ": not a line of -fstack-usage");
    // Functions that the compiler makes have no position.
    if (const size_t end = end_of_position(line); end < first) {
      Frame &frame = frames_[line.substr(0, end)][line.substr(end, first - end)];
      frame = {std::max(frame.bytes, bytes), std::max<size_t>(frame.kind, kind - kKinds.begin())};
    }
  }
}

std::string StackUsage::of(const Table<FileId, SourceFile> &files, Position at) const {
  if (!at.file)
    return "";
  const auto found = frames_.find(files[at.file].path + ":" + std::to_string(at.line) + ":" +
                                  std::to_string(at.column));
  if (found == frames_.end())
    return "";
  Frame sum;
  for (const auto &[name, part] : found->second)
    sum = {sum.bytes + part.bytes, std::max(sum.kind, part.kind)};
  return std::to_string(sum.bytes) + " bytes (" + std::string(kKinds.at(sum.kind)) + ")";
}

} // namespace lfcpa::cli
