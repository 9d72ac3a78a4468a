// Adds questions to a program before it is solved: one that a user has asked, or all that the
// source lines suggest, so that their answers can be saved.
#pragma once

#include "expressions/evaluate.h"
#include "memory/location.h"

namespace lfcpa::cli {

struct Question {
  FileLine where;
  /// Without one, each pointer that the line reads.
  std::optional<Expression> expression;
  /// About what the expression designates, and not its value.
  bool place = false;
};

/// The columns of the operations on a line, sorted.
struct LineColumns {
  FunctionId function;
  Position position;
  std::vector<uint32_t> columns;
};

struct Posed {
  CodeLines code;
  /// Of each line that a watch is on.
  std::vector<LineColumns> lines;
  std::vector<Watch> watches;
};

/// With `everything`, also each expression that is written on a line, and each pointer that a
/// line reads or assigns. Throws a `Failure` if the program cannot answer `question`.
Posed pose(Loaded &loaded, Model model, Sources &sources, const std::optional<Question> &question,
           bool everything);

} // namespace lfcpa::cli
