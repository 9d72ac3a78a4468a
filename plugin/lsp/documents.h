// Between the editor's view of a file and the build's.
//
// The editor names a file by a URI, and counts lines from 0 and columns in UTF-16 units. GCC counts
// both from 1, and columns in bytes. The editor's text may also have been edited: where the text of
// the build is known, the lines before the first change and after the last are still found.
#pragma once

#include "answers/records.h"
#include "lsp/channel.h"

namespace lfcpa::cli {

using Lines = std::vector<std::string>;
/// The text of each open document, by its `path_of`.
using OpenTexts = std::map<std::string, Lines>;

/// Without symbolic links; empty unless it is a `file:` URI.
std::string path_of(const std::string &uri);

/// A place in a document, as it is now and as it was built.
struct Cursor {
  FileId file;
  /// 0 if the line is in a part that has been edited.
  uint32_t built_line = 0;
  uint32_t line = 0;
  std::string text;
  /// Into `text`.
  size_t byte = 0;

  Json range(size_t begin, size_t end) const;
};

class Documents {
public:
  /// The arguments must outlive the result.
  Documents(const Overview &overview, SourceSearch search, const OpenTexts &open);

  /// None if the program has no such file.
  FileId file_of(const std::string &path);
  /// For the `textDocument` and `position` of a request.
  std::optional<Cursor> cursor(const Json &parameters);
  bool edited(FileId file);

  /// The range of the word at a position of the build, with its `uri`; null if the file is gone.
  Json location(Position position);
  /// Whole lines of the build.
  Json lines_range(Position first, uint32_t last_line);

private:
  /// How many lines at the start and at the end are as they were built, of how many.
  struct Unchanged {
    size_t head = 0;
    size_t tail = 0;
    size_t built = 0;
    size_t now = 0;
  };

  const Lines &text_now(FileId file);
  const Lines *text_built(FileId file);
  /// No value if the text of the build is not known, or is that of now.
  std::optional<Unchanged> unchanged(FileId file);
  uint32_t line_now(Position position);

  const Overview &overview_;
  Sources sources_;
  const OpenTexts &open_;
  std::map<std::string, FileId> by_path_;
  /// Whether the file was as it was built when `sources_` read it.
  std::map<FileId, bool> read_unchanged_;
};

} // namespace lfcpa::cli
