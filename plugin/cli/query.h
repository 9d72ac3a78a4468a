// `lfcpa query`: the set of an expression just before a line, or of each pointer used on it.
#pragma once

#include "expressions/expression.h"
#include "expressions/lines.h"
#include "cli/analysis.h"
#include "elf/load.h"
#include "reasons/paths.h"
#include "expressions/watch.h"
#include "reasons/why.h"

namespace lfcpa::cli {

struct Question {
  FileLine where;
  std::optional<Expression> expression;
  bool contexts = false;
  /// How many call paths to list for each context.
  size_t most_paths = 8;
  /// The name of a pointee to explain.
  std::optional<std::string> why;
};

/// A set that owns its members: the union of some of the solution's.
struct Answered {
  std::vector<Location> locations;
  bool approximated = false;
};

struct ContextAnswer {
  CallPaths paths;
  Answered set;
};

/// For one expression in one function of the source, however many units hold that function.
struct Answer {
  Watch subject;
  bool reached = false;
  Answered set;
  /// Only the contexts that reach the line, and only if they were asked for.
  std::vector<ContextAnswer> contexts;
  /// The member that `Question::why` names, if the set has it, and how it came there.
  std::string explained;
  Explanation explanation;
};

/// Adds to the program the uses that keep the question's pointers live.
std::vector<Watch> pose(Loaded &loaded, const Question &question, Model model);

/// `analysis` is that of the program after `pose`. Throws a `Failure` if no set has the pointee
/// to explain.
std::vector<Answer> answer(const Analysis &analysis, const Question &question,
                           const std::vector<Watch> &watches);

} // namespace lfcpa::cli
