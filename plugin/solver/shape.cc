#include "solver/shape.h"

#include "ir/origins.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace lfcpa {
namespace {

/// How values move between a function's registers, and through memory where it is stored to and
/// loaded from by the same expression, as in `s->next++`.
class ValueFlow {
public:
  ValueFlow(const Function &function, const Shape &shape)
      : graph_(function.registers.size()), gains_(graph_.size()), same_as_(graph_.size()) {
    std::iota(same_as_.begin(), same_as_.end(), 0);
    for (BlockId block : shape.order)
      for (const Statement &statement : function.blocks[block].statements)
        add(statement);
    measure_cycles();
  }

  /// What the cycles through an `Offset` statement gain is a multiple of this; 0 for nothing.
  int64_t gain(const Statement &statement) const {
    const RegisterId from = statement.operands[0].reg();
    const uint32_t component = components_.of[statement.results[0].index];
    return from && components_.of[from.index] == component ? cycle_gain_[component] : 0;
  }

private:
  uint32_t expression(const Statement &statement, bool memory) {
    Operand base = statement.operands[0];
    if (base.reg())
      base.index = same_as_[base.index];
    const auto [entry, added] =
        expressions_.try_emplace({base, statement.step.by, memory}, graph_.size());
    if (added) {
      graph_.emplace_back();
      gains_.push_back(0);
    }
    return entry->second;
  }

  void add(const Statement &statement) {
    if (statement.op == Op::Store && statement.operands.size() > 1) {
      if (const RegisterId value = statement.operands[1].reg()) {
        const uint32_t cell = expression(statement, true);
        graph_[value.index].push_back(cell);
      }
    } else if (statement.op == Op::Load) {
      const uint32_t cell = same_as_[statement.results[0].index] = expression(statement, true);
      graph_[cell].push_back(statement.results[0].index);
    } else if (statement.op == Op::Phi || computes(statement.op)) {
      const uint32_t result = statement.results[0].index;
      for (const Operand &operand : sources_of(statement))
        if (operand.reg())
          graph_[operand.index].push_back(result);
      if (statement.op == Op::Offset) {
        same_as_[result] = expression(statement, false);
        gains_[result] = statement.step.by.first;
      } else if (statement.op == Op::Assign && statement.operands.size() == 1 &&
                 statement.operands[0].reg()) {
        same_as_[result] = same_as_[statement.operands[0].index];
      }
    }
  }

  /// Gives each node of a component its distance from the first. Every edge that disagrees with
  /// those distances closes a cycle that gains the difference.
  void measure_cycles() {
    components_ = strong_components(graph_);
    cycle_gain_.resize(components_.members.size());
    std::vector<std::optional<int64_t>> distance(graph_.size());
    for (uint32_t component = 0; component < components_.members.size(); ++component) {
      // In reverse postorder, each member comes after the one that led to it.
      const auto &members = components_.members[component];
      for (uint32_t from : members)
        for (uint32_t to : graph_[from]) {
          if (components_.of[to] != component)
            continue;
          const int64_t start = distance[from].emplace(distance[from].value_or(0));
          const int64_t end = std::clamp(start + gains_[to], -kEndless, kEndless);
          const int64_t known = distance[to].emplace(distance[to].value_or(end));
          cycle_gain_[component] = std::gcd(cycle_gain_[component], end - known);
        }
    }
  }

  Graph graph_;
  std::vector<int64_t> gains_;
  /// For each register, a node that stands for the expression that it holds.
  std::vector<uint32_t> same_as_;
  std::map<std::tuple<Operand, Offsets, bool>, uint32_t> expressions_;
  Components components_;
  std::vector<int64_t> cycle_gain_;
};

} // namespace

Graph control_flow(const Function &function) {
  Graph graph(function.blocks.size());
  for (BlockId id : function.blocks.ids()) {
    const Block &block = function.blocks[id];
    for (const auto *edges : {&block.on_jump, &block.on_throw, &block.successors})
      for (BlockId to : *edges)
        graph[id.index].push_back(to.index);
  }
  return graph;
}

Shape::Shape(Domain &domain, const Function &function)
    : rank(function.blocks.size(), UINT32_MAX), definer(function.registers.size()),
      defined_at(definer.size(), UINT32_MAX) {
  const Graph graph = control_flow(function);
  for (uint32_t block : loop_order(graph)) {
    rank[BlockId(block)] = static_cast<uint32_t>(order.size());
    order.emplace_back(block);
  }
  for (RegisterId parameter : function.parameters)
    definer[parameter] = BlockId(0);
  if (function.variadic)
    definer[function.variadic] = BlockId(0);

  std::optional<ValueFlow> flow;
  for (BlockId id : function.blocks.ids()) {
    const Block &block = function.blocks[id];
    first_statement.push_back(static_cast<uint32_t>(accesses.size()));
    first_edge.push_back(edge_count);
    edge_count += static_cast<uint32_t>(block.predecessors.size());
    for (const Statement &statement : block.statements) {
      for (RegisterId result : statement.results) {
        definer[result] = id;
        defined_at[result] = static_cast<uint32_t>(accesses.size()) - first_statement[id];
      }
      AccessId &access = accesses.emplace_back();
      if (statement.op == Op::Load || statement.op == Op::Store ||
          statement.op == Op::Dereference) {
        access = domain.sets.intern(domain.typed.access_of(function, statement));
      } else if (statement.op == Op::Cast && statement.view == View::Moved) {
        access = domain.sets.intern(Access{.filters = true});
      } else if (statement.op == Op::Offset) {
        if (!flow)
          flow.emplace(function, *this);
        Access step = domain.typed.access_of(function, statement);
        if (const int64_t gain = flow->gain(statement))
          step.step.by = step.step.by + Offsets::every(gain);
        access = domain.sets.intern(step);
      }
    }
  }
}

uint64_t statement_count(const Function &function) {
  uint64_t count = 0;
  for (const Block &block : function.blocks)
    count += block.statements.size() + 1 - std::ranges::count_if(block.statements, is_added);
  return count;
}

uint32_t edge_number(const Function &function, const Shape &shape, BlockId from, BlockId to) {
  const auto &predecessors = function.blocks[to].predecessors;
  // They are in block order unless a pass has added one since.
  auto found = std::lower_bound(predecessors.begin(), predecessors.end(), from);
  if (found == predecessors.end() || *found != from)
    found = std::find(predecessors.begin(), predecessors.end(), from);
  if (found == predecessors.end())
    throw std::logic_error("a block is missing from its successor's predecessors");
  return shape.first_edge[to] + static_cast<uint32_t>(found - predecessors.begin());
}

} // namespace lfcpa
