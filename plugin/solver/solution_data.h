// What a `Solution` holds.
#pragma once

#include "solver/folding.h"
#include "solver/points_to.h"

#include <unordered_map>

namespace lfcpa {

/// One try at the flow-sensitive analysis, with some objects given up.
struct Attempt {
  Attempt(Solution::Data &data, Table<ObjectId, bool> given_up);

  Storage storage;
  Setting setting;
  std::vector<CellSet> modified;
  Table<FunctionId, std::unique_ptr<Plan>> plans;
};

struct Solution::Data {
  Data(const Program &program, SolverOptions options);
  /// The same program, with some objects folded.
  Data(std::unique_ptr<Data> unfolded, LocationSet folded);

  /// The public form of a set.
  Pointees publish(LocationSet set, bool approximated = false);
  /// The set of a register; no value if it is dead.
  std::optional<LocationSet> value(const Context &context, const Operand &operand) const;
  /// `context` alone, or if that is none, all the function's.
  std::span<const ContextId> select(FunctionId function, const ContextId &context) const;

  /// Gives each object its cells, unless that has been done. An attempt needs them.
  void cut_cells();
  const ListedCalls &calls();

  SolverOptions options;
  /// Set if anything is folded: it has the domain, and the whole pre-analysis.
  std::unique_ptr<Data> unfolded;
  std::unique_ptr<Domain> own_domain;
  Domain &domain;
  SolverCounts counts;
  PreAnalysis pre;
  ContextGraph flat;
  Sharing sharing;
  Cells cells;
  bool cells_cut = false;
  /// The attempt that gave `graph`; with no plans if `graph` is the pre-analysis's.
  std::unique_ptr<Attempt> attempt;
  ContextGraph graph;
  Table<FunctionId, std::vector<ContextId>> by_function;
  /// The per-call copies that the pre-analysis reaches.
  Table<FunctionId, std::vector<FunctionId>> copies;

  // Made when first asked for.
  std::unordered_map<LocationSet, std::vector<Location>> published;
  std::optional<ListedCalls> listed_calls;
  std::unique_ptr<Liveness> exact_liveness;
  /// For each context, the objects that it reads and that it writes; last, the outside world's.
  std::vector<std::array<LocationSet, 2>> effects;
  boost::unordered_flat_map<uint64_t, LocationSet> entry_values;
  /// For the context last asked about, the registers live at the end of each block.
  std::pair<ContextId, Table<BlockId, std::vector<RegisterId>>> live_registers;
};

/// Gives `data.graph` by `data.attempt`. Throws `OverBudget` if it passes `Domain::limit`, or would
/// merge more than `most_merged` functions.
void run_attempt(Solution::Data &data, size_t most_merged);

/// `data` with its graph, or else the folded solution that is made from it.
std::unique_ptr<Solution::Data> run_attempts(std::unique_ptr<Solution::Data> data);

} // namespace lfcpa
