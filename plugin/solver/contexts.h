// A solution as a graph: contexts, and the calls between them.
//
// The pre-analysis is such a graph too, with one context for each function and every point
// reached. Liveness, effects and the public queries therefore work alike on both.
#pragma once

#include "solver/pre/pre_analysis.h"
#include "solver/solution.h"

#include <array>

namespace lfcpa {

struct Plan;

struct Context {
  FunctionId function;
  /// Null in the pre-analysis's graph, where the next five members are empty.
  const Plan *plan = nullptr;
  /// The sets of the live registers, by `Plan::slot`.
  std::vector<LocationSet> values;
  /// The reached bit: how many points of each block are reached, and which edges.
  Table<BlockId, uint32_t> reach;
  std::vector<bool> edges;
  /// Kept for `Solution::facts`: the states after each of the plan's steps, and at
  /// the start of each block.
  std::vector<State> step_states;
  Table<BlockId, State> block_states;

  /// What has happened to the live cells when the function is left.
  std::array<State, kExits> exits{State::Unreached, State::Unreached, State::Unreached};
  /// Sorted by call.
  std::vector<CallEdge> callees;
  std::vector<CallEdge> callers;
  /// For an entry point, the state in which it is entered.
  State entered_in = State::Unreached;
  Fallbacks fallbacks;

  bool is_entry() const { return entered_in != State::Unreached; }
  bool reached(BlockId block, uint32_t index) const {
    return plan == nullptr || index < reach[block];
  }
  bool edge_reached(uint32_t edge) const { return plan == nullptr || edges[edge]; }
  std::span<const CallEdge> callees_at(BlockId block, uint32_t index) const;
};

struct ContextGraph {
  /// The graph of the pre-analysis, with contexts in the order of `PreAnalysis::reachable`.
  static ContextGraph flat(const Program &program, const PreAnalysis &pre);

  /// Fills in `Context::callers` from `Context::callees`.
  void link_callers();

  Table<ContextId, Context> contexts;
};

/// The set of an operand in a context: the pre-analysis's where the context has none of its own.
LocationSet value_in(const PreAnalysis &pre, const Context &context, const Operand &operand);

} // namespace lfcpa
