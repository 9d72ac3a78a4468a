// What a `Solution` holds.
#pragma once

#include "solver/points_to.h"

#include <unordered_map>

namespace lfcpa {

struct Solution::Data {
  /// Runs the pre-analysis.
  Data(const Program &program, SolverOptions options);

  /// The public form of a set.
  Pointees publish(LocationSet set, bool approximated = false);
  /// The set of a register; no value if it is dead.
  std::optional<LocationSet> value(const Context &context, const Operand &operand) const;
  /// The set of an operand before a statement, which tests and accesses on the way have narrowed.
  LocationSet value_at(const Context &context, Point at, const Operand &operand);
  /// What is left of the set of `pointer` where a statement of `function` goes through it.
  LocationSet filter(FunctionId function, Point at, Operand pointer, LocationSet set);
  /// `context` alone, or if that is none, all the function's.
  std::span<const ContextId> select(FunctionId function, const ContextId &context) const;

  SolverOptions options;
  Domain domain;
  PreAnalysis pre;
  /// The pre-analysis's, until the flow-sensitive phases have succeeded.
  ContextGraph graph;
  Sharing sharing;
  NewestBlocks newest;
  Conditions conditions;
  std::optional<Storage> storage;
  /// For each component of the call graph; see `modified_cells`.
  std::vector<CellSet> modified;
  Plans plans;
  SolverCounts counts;
  Trace trace;
  Table<FunctionId, std::vector<ContextId>> by_function;
  /// The per-call copies that the pre-analysis reaches.
  Table<FunctionId, std::vector<FunctionId>> copies;

  // Made when first asked for.
  std::unordered_map<LocationSet, std::vector<Location>> published;
  /// For each context, the objects that it reads and that it writes; last, the outside world's.
  std::vector<std::array<LocationSet, 2>> effects;
  struct ForFacts;
  std::shared_ptr<ForFacts> for_facts;
};

} // namespace lfcpa
