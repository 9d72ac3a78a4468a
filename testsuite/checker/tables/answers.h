// What a solution claims about each site.
#pragma once

#include "solver/solution.h"

#include "unit.h"

namespace lfcpa::checker {

/// A site in the analysed program.
struct Question {
  const Site *site = nullptr;
  /// The `Dereference` or `Call` that stands for it, or the start of its block. Sites are found in
  /// GIMPLE, so an access that the translation missed has none, and fails when it runs.
  std::optional<Point> point;
};

/// For the sites of all units in turn. `program` has been through `prepare`.
std::vector<Question> questions(const Program &program, const std::vector<Unit> &units);

/// A site's set in one solution: its locations, or else one of the flags for having none.
struct Answer {
  std::optional<Pointees> pointees;
  uint32_t absent = 0;
};

Answer answer(const Solution &solution, const Question &question, ContextId context = {});
Answer pre_analysis_answer(const Solution &solution, const Question &question);

} // namespace lfcpa::checker
