// Points-to analysis: Ain and Aout, forward through each context that the engine asks for.
//
// A context is a function with the sets of its live parameters and of the cells that it reads
// before writing them. Its states record only what it changes, so all else bypasses it, and its
// exit state is also its effect on any caller.
#pragma once

#include "solver/engine.h"
#include "solver/plan.h"

#include <boost/dynamic_bitset.hpp>

namespace lfcpa {

using Plans = Table<FunctionId, std::unique_ptr<Plan>>;

class PointsTo final : Engine::Analysis {
public:
  using NodeId = Engine::NodeId;

  /// A context while it is being solved.
  struct Node : Context {
    /// For each call, joined over every context that it has entered, so that what follows only
    /// grows.
    std::vector<std::array<State, kExits>> after_calls;
    std::vector<LocationSet> results;
    /// The blocks to visit, by rank; none is set below `first_dirty`.
    boost::dynamic_bitset<> dirty;
    uint32_t first_dirty = 0;
    /// What its callers have in the cells that it can read. With none, it asks them.
    std::optional<State> entry;
    /// Retained cells as they are when the outside world runs, and when it returns.
    State exposed = State::Unchanged;
    State left = State::Unchanged;
    /// Where it stands. `target` matters only while it is suspended at a call.
    BlockId block;
    uint32_t step = 0;
    uint32_t target = 0;
    State state = State::Unchanged;
  };

  /// `retained` has the retained cells that are live while the outside world runs.
  PointsTo(const Setting &setting, const Plans &plans, Allowances &allowances, CellSet retained);

  /// From now on, this is what happens whenever the outside world runs.
  void set_world(State effect);
  /// The solved context for a call from outside, in some state.
  NodeId solve(FunctionId function, std::span<const LocationSet> lanes, State state);

  const Engine &engine() const { return engine_; }
  Node &node(NodeId id) const { return *nodes_[id]; }

private:
  using Label = Engine::Label;
  using Arguments = boost::container::small_vector<Label, 8>;
  enum class Flow : uint8_t { Continues, Stops, Suspended };

  // points_to.cc: within a function.
  bool run(NodeId id) override;
  Flow run_block(Node &node);
  Flow execute(Node &node, const Plan::Step &step);
  void load(Node &node, const Plan::Step &step);
  Flow store(Node &node, const Plan::Step &step);
  void allocate(Node &node, const Plan::Step &step);
  Flow call(Node &node, const Plan::Step &step);
  void take_results(Node &node, const Plan::Step &step, const Node &callee);
  void give_results(Node &node, const Plan::Step &step);
  void leave(Node &node, Exit exit, State state);
  void branch(Node &node, size_t edge);
  void follow(Node &node, const Plan::Edge &edge, State state);
  void expose(Node &node);
  void define(Node &node, RegisterId reg, LocationSet set);
  LocationSet mark_of(LocationSet set) const {
    return sets_.holds(set, kApproximated) ? domain_.approximated : LocationSet::Empty;
  }
  static void mark(Node &node, uint32_t rank);
  LocationSet operand(const Node &node, const Plan::Step &step, size_t index);
  LocationSet narrowed(const Node &node, LocationSet set, GuardId guard);

  // context_values.cc: what passes from a call into a context.
  size_t make(NodeId id, FunctionId function) override;
  void release(NodeId id) override { nodes_[id].reset(); }
  Label entry(FunctionId callee) override;
  Label answer(Engine::Question question) override;
  void supply(NodeId id, std::span<const Label> arguments, std::optional<Label> entry) override;
  bool has_work(NodeId id) const override { return node(id).dirty.any(); }
  void revisit(NodeId id, uint32_t call) override;
  void finish(NodeId id) override;
  Arguments arguments(FunctionId function, std::span<const LocationSet> lanes);
  LocationSet current_value(CellSet cells);
  State current_state(CellSet cells);

  const Setting &setting_;
  Domain &domain_;
  LocationSets &sets_;
  States &states_;
  Storage &storage_;
  const Plans &plans_;
  CellSet retained_;
  State world_ = State::Unchanged;
  /// The state in which the outside world makes the present call.
  State outside_ = State::Unchanged;
  Engine engine_;
  Table<NodeId, std::unique_ptr<Node>> nodes_;
};

} // namespace lfcpa
