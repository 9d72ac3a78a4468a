// From FILE:LINE to places in the IR.
//
// A line can be in several functions: a header's function is in each unit that uses it. Within a
// function, control can come to the line at several points: to `for (p = a; p; p = p->next)` from
// above, and from the end of the body. "Just before the line" is all of them together.
#pragma once

#include "ir/program.h"

namespace lfcpa::cli {

struct FileLine {
  std::string file;
  uint32_t line = 0;
};

/// Reads `FILE:LINE`. A column after it, as in a compiler's message, is ignored.
FileLine parse_file_line(const std::string &text);

/// The part of one function that is on a line.
struct LineCode {
  FunctionId function;
  Position position;
  std::vector<Point> statements;
  /// Those of them that control can reach from another line.
  std::vector<Point> entries;
};

/// Never empty: throws a `Failure` with the nearest files or lines.
std::vector<LineCode> find_line(const Program &program, const FileLine &where);

} // namespace lfcpa::cli
