// A function cut down to what is live, in the form in which each of its contexts evaluates it.
#pragma once

#include "solver/conditions/dispatch.h"
#include "solver/liveness.h"

namespace lfcpa {

struct Plan {
  Plan(const Setting &setting, Liveness &liveness, FunctionId id, ContextId flat_context);

  static constexpr uint32_t kDead = INT32_MAX;

  /// An operand: the slot of a live register, or else a set that is the same in every context.
  struct Source {
    uint32_t slot : 31 = kDead;
    /// Its addresses are taken for those of any block, and not of the newest.
    bool ages : 1 = false;
    LocationSet fixed = LocationSet::Empty;
    GuardId guard;
  };

  struct Step {
    const Statement *statement;
    /// Of the statement in its block.
    uint32_t index;
    AccessId access;
    /// Its operands start here in `sources`.
    uint32_t first_source;
    /// For a call, its place in `calls`.
    uint32_t call : 31;
    /// A load of what has just been stored. Its one source is that value.
    bool repeats : 1;
    /// The cells live afterwards. Empty for a store that is kept only because it can stop control.
    CellSet live;
    /// The pre-analysis's result: for an `Offset` that could otherwise make contexts without end,
    /// and for a load whose plane depends on how exact its pointer is.
    LocationSet bound;
  };

  struct Call {
    uint32_t step;
    /// Of its block.
    uint32_t rank;
    /// If it can only run one body.
    FunctionId direct;
    std::unique_ptr<Dispatch> dispatch;
  };

  struct Edge {
    BlockId to;
    uint32_t number;
  };

  struct BlockPlan {
    uint32_t first_step = 0;
    uint32_t end_step = 0;
    CellSet live = CellSet::Empty;
    /// Where the edges of each exit begin in `all_edges`, and where the last ones end.
    std::array<uint32_t, kExits + 1> first_edge{};
    /// An edge into it that becomes reached can change a register.
    bool has_phi = false;
    /// The test that chooses between its two successors.
    const Guards::Branch *branch = nullptr;
  };

  bool computes(RegisterId reg) const { return slot[reg] != kDead; }
  size_t slot_count() const { return first_user.size() - 1; }
  std::span<const Edge> edges(BlockId from, Exit exit) const {
    const auto &first = blocks[from].first_edge;
    return std::span(all_edges).subspan(first[exit], first[exit + 1] - first[exit]);
  }
  /// The ranks of the blocks that must be visited again when a slot grows.
  std::span<const uint32_t> users(uint32_t of) const {
    return std::span(all_users).subspan(first_user[of], first_user[of + 1] - first_user[of]);
  }

  const Function &function;
  const Shape &shape;
  const Guards &guards;
  Table<RegisterId, uint32_t> slot;
  std::vector<uint32_t> first_user;
  std::vector<uint32_t> all_users;
  std::vector<Edge> all_edges;
  std::vector<Step> steps;
  std::vector<Source> sources;
  Table<BlockId, BlockPlan> blocks;
  /// The ranks of the blocks with a load, an allocation or a call, which depend on the entry state.
  std::vector<uint32_t> reading_blocks;
  std::vector<Call> calls;
  /// The lanes of the live parameters; `variadic` is live if `takes_rest`.
  std::vector<uint32_t> live_lanes;
  bool takes_rest = false;
  /// The cells that a context can read from its caller.
  CellSet inputs = CellSet::Empty;
  Liveness::Demand demand;
};

} // namespace lfcpa
