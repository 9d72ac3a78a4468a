// `lfcpa query`, `writers` and `readers`: from records, and a solution if need be, to their
// answers.
#pragma once

#include "cli/session.h"

namespace lfcpa::cli {

/// What a query wants beyond the sets. Either needs the solution itself.
struct Details {
  bool contexts = false;
  /// How many call paths to list for each context.
  size_t most_paths = 8;
  /// The name of a pointee to explain.
  std::optional<std::string> why;
};

/// A call on a path, or a link of a chain, which has a text.
struct Station {
  Position position;
  /// Empty for the initialiser of a global.
  std::string function;
  std::string text;
};

struct Route {
  std::vector<Station> calls;
  bool from_outside = false;
};

struct ContextAnswer {
  std::vector<Route> paths;
  bool more_paths = false;
  PointeeSet set;
};

struct Why {
  std::string target;
  /// The earliest first. Empty if no chain was found.
  std::vector<Station> steps;
  bool approximated = false;
  /// For `unknown`.
  std::string cause;
  std::string advice;
};

/// For one expression in one function of the source, however many units hold that function.
struct Answer {
  Position position;
  std::string function;
  std::string expression;
  std::string type;
  bool reached = false;
  PointeeSet set;
  /// Only the contexts that reach the line, and only if they were asked for.
  std::vector<ContextAnswer> contexts;
  /// If it was asked for, and the set has that member.
  std::optional<Why> why;
};

/// No value if the records do not have the question. Throws a `Failure` for a file or line that
/// the program lacks.
std::optional<std::vector<Answer>> find_answers(Answers &records, const Sources &sources,
                                                const Question &question);

/// Throws a `Failure` if no set has the pointee to explain.
void add_details(const Solved &solved, const Details &details, std::vector<Answer> &answers);

struct PlaceAnswer {
  Position position;
  std::string function;
  std::string expression;
  bool reached = false;
  Accessors accessors;
};

/// As `find_answers`.
std::optional<PlaceAnswer> find_accessors(Answers &records, const Sources &sources,
                                          const Question &question, bool writes);

} // namespace lfcpa::cli
