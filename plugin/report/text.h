// Source text and names as the reports show them.
#pragma once

#include "ir/program.h"

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

/// `bytes` with each byte that is not part of a UTF-8 character read as Latin-1.
std::string valid_utf8(std::string_view bytes);

/// At most about `limit` bytes of UTF-8, cut between characters, with `...` if any were lost.
std::string shortened(std::string_view text, size_t limit);

/// `1 context`, `2 contexts`.
std::string counted(size_t count, std::string_view noun);

/// In UTF-8. As for GCC, a line ends at LF, CRLF or a lone CR.
std::vector<std::string> split_lines(std::string_view text);

/// The lines of a source file as it is now, in UTF-8. No value if it is gone, is no regular
/// file, or is too large to be source.
std::optional<std::vector<std::string>> read_source(const SourceFile &file);

/// Reads each of a program's files once, when a line of it is first asked for.
class SourceLines {
public:
  explicit SourceLines(const Program &program) : program_(program) {}

  /// Without its indentation; empty if it cannot be had.
  std::string_view at(Position position);

private:
  const Program &program_;
  std::map<FileId, std::vector<std::string>> files_;
};

} // namespace lfcpa
