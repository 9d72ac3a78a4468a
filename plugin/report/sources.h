// Where a program's source files are now, and whether they are still what was compiled.
//
// A tree moves as a whole. So of all the folders that the compiled paths start with, the one that
// has moved is the one whose files are found most often in the new place.
#pragma once

#include "ir/program.h"

#include <filesystem>
#include <map>
#include <optional>
#include <string_view>

namespace lfcpa {

struct SourceSearch {
  /// Folders that hold the sources now, as the user says. They come before the compiled paths.
  std::vector<std::string> roots;
  /// Folders that may hold those that are no longer where they were compiled.
  std::vector<std::string> guesses;
  /// When the program was linked, if that is known.
  std::optional<std::filesystem::file_time_type> built;
};

/// Where the compiler read it, without `.` and `..`.
std::string compiled_path(const SourceFile &file);

/// For `SourceFile::checksum`: 0 if the file cannot be read.
uint32_t source_checksum(const std::string &path);

class Sources {
public:
  Sources(Table<FileId, SourceFile> files, SourceSearch search);

  const Table<FileId, SourceFile> &files() const { return files_; }
  /// Without symbolic links; empty if the file is not found.
  const std::string &path(FileId file) const { return paths_[file]; }
  /// Whether it differs from what was compiled, when first asked. Without a checksum: whether it
  /// has been written since the program was linked.
  bool changed(FileId file) const;

  /// As the file is when first asked for; no value if it is gone.
  const std::optional<std::vector<std::string>> &lines(FileId file);
  /// A line without its indentation; empty if the file is gone or has changed.
  std::string quote(Position position);

private:
  /// A file's bytes, and where each line starts. An answer quotes a few lines of many files.
  struct Text {
    std::string bytes;
    std::vector<size_t> starts;
  };

  void look_under(const std::string &root);
  /// Empty if the file is gone or has changed.
  const Text &quotable(FileId file);

  Table<FileId, SourceFile> files_;
  SourceSearch search_;
  Table<FileId, std::string> paths_;
  std::map<FileId, std::optional<std::vector<std::string>>> lines_;
  std::map<FileId, Text> texts_;
  mutable std::map<FileId, uint32_t> checksums_;
};

} // namespace lfcpa
