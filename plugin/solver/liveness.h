// Strong liveness of registers and cells: Lin and Lout, backward over a graph of contexts.
//
// An assignment's Ref holds its right side only if its Def meets Lout. A register is in SSA form,
// so one bit says whether it is live; only cells need a set at each point.
//
// It runs twice. Over the pre-analysis's graph, with one *instance* for each function, it bounds
// what the points-to analysis computes: nothing else gets a pair. Over the final graph, with an
// instance for each context and set of pointers live at its exits, it gives the paper's Lin and
// Lout.
#pragma once

#include "solver/conditions/conditions.h"
#include "solver/extractors.h"

#include <deque>
#include <set>

namespace lfcpa {

/// What the phases after the pre-analysis all read.
struct Setting {
  Domain &domain;
  const PreAnalysis &pre;
  const Sharing &sharing;
  const NewestBlocks &newest;
  Conditions &conditions;
  Storage &storage;
  Extractors &extractors;
  const SolverOptions &options;
};

/// The memory that a block's test has loaded its pointer from, and so narrows too.
struct TestedCell {
  Operand pointer;
  AccessId access;
};
std::optional<TestedCell> tested_cell(const Setting &setting, FunctionId function, BlockId block);

/// For each component of the call graph, the tracked cells that a call into it can change. All
/// others bypass the call.
std::vector<CellSet> modified_cells(const Setting &setting, const ContextGraph &flat);

class Liveness {
public:
  enum class Mode : uint8_t { PerFunction, PerContext };

  /// What a caller wants of a function.
  struct Demand {
    std::array<CellSet, kExits> exits{};
    /// One bit for each lane of the result; the last stands for all further ones.
    uint32_t results = 0;

    static uint32_t bit(size_t lane) { return 1U << std::min<size_t>(lane, 31); }
    bool operator==(const Demand &) const = default;
  };

  /// What an instance asks of its callers.
  struct Summary {
    CellSet at_entry = CellSet::Empty;
    /// Those of `at_entry` that it reads, as opposed to passing them on to its exits.
    CellSet inputs = CellSet::Empty;
    ptrdiff_t live_parameters = 0;
    bool operator==(const Summary &) const = default;
  };

  struct Instance {
    ContextId context;
    Demand demand;
    Table<RegisterId, bool> live;
    /// Lin of each block's first statement.
    Table<BlockId, CellSet> in;
    /// The cells that it or its callees read.
    CellSet read = CellSet::Empty;
    Summary summary;
    /// The ranks of the blocks to visit again.
    std::set<uint32_t> dirty;
    bool solving = false;
  };

  /// The cells at one statement. `out` includes those live where it may throw or jump to.
  struct AtStatement {
    CellSet in;
    CellSet out;
    CellSet ref;
    /// The operands that it uses, by `Demand::bit`.
    uint32_t used;
    /// A store or an allocation whose Def meets Lout.
    bool effective;
  };

  Liveness(const Setting &setting, const ContextGraph &graph, std::span<const CellSet> modified,
           Mode mode);

  const std::vector<Instance *> &instances(ContextId context) const { return by_context_[context]; }
  /// The values at each reached statement of a block.
  std::vector<AtStatement> statements(Instance &instance, BlockId block);
  /// The retained cells that are live while the outside world runs.
  CellSet outside() const { return outside_; }

private:
  /// The state of a backward walk through one block.
  struct Walk {
    Instance &instance;
    const Context &context;
    const Function &function;
    BlockId block;
    /// What is live after the statement, and where it may throw or jump to.
    std::array<CellSet, kExits> live{};
    CellSet kill = CellSet::Empty;
    CellSet ref = CellSet::Empty;
    uint32_t used = 0;
    bool effective = false;
  };

  Instance &add_instance(ContextId context, const Demand &demand);
  Instance &instance_for(ContextId context, const Demand &demand);
  void widen_demand(Instance &instance, const Demand &demand);
  void mark(Instance &instance, BlockId block);
  void mark_all(Instance &instance);
  void make_live(Instance &instance, const Operand &operand);
  void use(Walk &walk, const Statement &statement, size_t operand);
  void solve();
  void solve(Instance &instance);
  void walk(Instance &instance, BlockId block, std::vector<AtStatement> *record);
  CellSet live_along(const Walk &walk, const std::vector<BlockId> &targets);
  void transfer(Walk &walk, uint32_t index);
  void load(Walk &walk, const Statement &statement, uint32_t index);
  void store(Walk &walk, const Statement &statement, uint32_t index);
  void allocate(Walk &walk, const Statement &statement);
  /// The set of the first operand of a load or a store, and its access.
  std::pair<LocationSet, AccessId> address(const Walk &walk, uint32_t index) const;
  void call(Walk &walk, const Statement &statement, uint32_t index);
  void yield(CellSet after);
  bool is_pointer(const Walk &walk, const Operand &operand) const;

  const Setting &setting_;
  Domain &domain_;
  States &states_;
  const ContextGraph &graph_;
  std::span<const CellSet> modified_;
  Mode mode_;
  std::deque<Instance> instances_;
  Table<ContextId, std::vector<Instance *>> by_context_;
  /// The contexts with work to do, callees first.
  std::set<std::pair<uint32_t, ContextId>> pending_;
  Table<FunctionId, std::vector<RegisterId>> kept_;
  /// With liveness off, every tracked cell.
  CellSet always_ = CellSet::Empty;
  CellSet outside_ = CellSet::Empty;
  CellSet next_outside_ = CellSet::Empty;
  uint64_t split_until_;
  int depth_ = 0;
};

} // namespace lfcpa
