// The frame sizes that `-fstack-usage` leaves in `.su` files, for the nodes of a `.ci` graph.
//
// The IR is taken before code is generated, so it knows no sizes. A line of such a file is
//
//   deflate.c:763:13:deflate <tab> 96 <tab> static
#pragma once

#include "ir/program.h"

#include <map>

namespace lfcpa::cli {

class StackUsage {
public:
  /// Each path is such a file, or a folder to search for them. Throws a `Failure` if one cannot
  /// be read, is malformed, or has none.
  explicit StackUsage(const std::vector<std::string> &paths);

  /// `96 bytes (static)`; empty if no file lists the function at `at`, as when it is always
  /// inlined. The parts that GCC made of one function are added up, since one can call another.
  std::string of(const Table<FileId, SourceFile> &files, Position at) const;

private:
  struct Frame {
    uint64_t bytes = 0;
    /// An index into static, dynamic with a bound, dynamic.
    size_t kind = 0;
  };

  void read(const std::string &path);

  /// By the function's position as `FILE:LINE:COLUMN`, then by the name of the part.
  std::map<std::string, std::map<std::string, Frame>> frames_;
};

} // namespace lfcpa::cli
