// From FILE:LINE:COLUMN to places in the IR.
//
// A line can be in several functions: a header's function is in each unit that uses it. Within a
// function, control can come to the line at several points: to `for (p = a; p; p = p->next)` from
// above, and from the end of the body. "Just before the line" is all of them together.
#pragma once

#include "report/sources.h"

namespace lfcpa::cli {

struct FileLine {
  std::string file;
  uint32_t line = 0;
  /// In bytes from 1, as GCC counts; 0 for the whole line.
  uint32_t column = 0;
};

/// Reads `FILE:LINE` or `FILE:LINE:COLUMN`, also with what follows in a compiler's message.
FileLine parse_file_line(const std::string &text);

/// Which lines of which files have statements.
struct CodeLines {
  /// Units can reach one file by several paths. Its first entry stands for all of them.
  Table<FileId, FileId> first;
  /// Sorted, and only under a first entry.
  Table<FileId, std::vector<uint32_t>> lines;
};

CodeLines code_lines(const Program &program, const Sources &sources);

/// The first entries of the files that `name` can mean.
std::vector<FileId> files_named(const Sources &sources, const CodeLines &code,
                                const std::string &name);

/// The one of them that has code on the line. Throws a `Failure` with the nearest files or lines.
FileId find_file(const Sources &sources, const CodeLines &code, const FileLine &where);

/// The part of one function that is on a line, or at one column of it.
struct LineCode {
  FunctionId function;
  Position position;
  std::vector<Point> statements;
  /// Where control can come to them from other code.
  std::vector<Point> entries;
};

/// Each line of a function that has statements.
std::vector<LineCode> lines_of(const Program &program, FunctionId function);

/// What each function has on one line; `file` is a first entry.
std::vector<LineCode> find_line(const Program &program, const CodeLines &code, FileId file,
                                uint32_t line);

/// The operation that GCC puts at that column; it has no statements if there is none.
LineCode at_column(const Program &program, const LineCode &line, uint32_t column);

/// The earlier of two that are equally near; 0 if there are none, or `wanted` is 0.
uint32_t nearest_column(const std::vector<uint32_t> &columns, uint32_t wanted);

} // namespace lfcpa::cli
