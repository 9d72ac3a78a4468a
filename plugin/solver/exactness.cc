#include "solver/exactness.h"

#include "solver/plan.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// Follows doubt forward through the blocks and calls of the solution.
class Doubt {
public:
  Doubt(const Program &program, ContextGraph &graph)
      : program_(program), graph_(graph), from_(graph.contexts.size()),
        leaves_(graph.contexts.size()) {}

  /// Control may not really come to this statement, or pass it.
  void raise(ContextId id, BlockId block, uint32_t index) {
    Table<BlockId, uint32_t> &from = from_[id];
    const Context &context = graph_.contexts[id];
    from.resize(context.reach.size(), UINT32_MAX);
    if (index < from[block] && context.reached(block, index)) {
      from[block] = index;
      pending_.emplace_back(id, block);
    }
  }

  void spread() {
    while (!pending_.empty()) {
      const auto [id, at] = pending_.back();
      pending_.pop_back();
      Context &context = graph_.contexts[id];
      context.fallbacks.after_approximation = true;
      const Block &block = program_.functions[context.function].blocks[at];
      for (uint32_t index = from_[id][at]; index < block.statements.size(); ++index)
        for (const CallEdge &edge : context.callees_at(at, index))
          raise(edge.callee, BlockId(0), 0);
      for (const auto *edges : {&block.successors, &block.on_throw, &block.on_jump})
        for (BlockId next : *edges)
          raise(id, next, 0);
      if (!leaves_[id])
        leave(id);
    }
  }

private:
  /// Each call of a context with doubt in it is doubted too, which includes its other callees.
  void leave(ContextId id) {
    leaves_[id] = true;
    for (const CallEdge &edge : graph_.contexts[id].callers) {
      graph_.contexts[edge.caller].fallbacks.after_approximation = true;
      raise(edge.caller, edge.call.block, edge.call.index);
    }
  }

  const Program &program_;
  ContextGraph &graph_;
  /// For each block, the first statement that is in doubt.
  Table<ContextId, Table<BlockId, uint32_t>> from_;
  Table<ContextId, bool> leaves_;
  std::vector<std::pair<ContextId, BlockId>> pending_;
};

} // namespace

void mark_consequences(Domain &domain, const PreAnalysis &pre, ContextGraph &graph) {
  const auto marked = [&](LocationSet set) {
    return domain.sets.holds(set, kApproximated) ||
           domain.sets.only(set, domain.sets.merged()) != LocationSet::Empty;
  };
  Doubt doubt(domain.program, graph);
  boost::unordered_flat_map<FunctionId, bool> takes_marked;
  bool any = false;
  for (ContextId id : graph.contexts.ids()) {
    Context &context = graph.contexts[id];
    auto [known, added] = takes_marked.try_emplace(context.function);
    if (added)
      for (RegisterId reg : domain.program.functions[context.function].registers.ids())
        if (const LocationSet set = pre.value(context.function, reg); !known->second)
          known->second =
              domain.is_cut(set) || (marked(set) && pre.is_fixed(context.function, reg));
    context.fallbacks.pre_analysis = known->second;
    if (!known->second && std::ranges::none_of(context.values, marked))
      continue;
    context.fallbacks.after_approximation = true;
    for_each_statement(domain.program, context.function, [&](Point at, const Statement &each) {
      const auto doubted = [&](const Operand &operand) {
        return operand.reg() && marked(value_in(pre, context, operand));
      };
      if (each.op == Op::Test ? std::ranges::any_of(each.operands, doubted)
                              : (each.op == Op::Call || (each.op == Op::Store && !each.weak)) &&
                                    doubted(each.operands[0])) {
        doubt.raise(id, at.block, at.index);
        any = true;
      }
    });
  }
  // Outside code may call an entry point after any of that, and any code may see what it leaves.
  const bool outside = !pre.entries().empty() || !pre.spawned().empty();
  for (ContextId id : graph.contexts.ids())
    if (const Context &context = graph.contexts[id];
        context.is_entry() &&
        (domain.overflowed || domain.sets.merged() != LocationSet::Empty || (any && outside)))
      doubt.raise(id, BlockId(0), 0);
  doubt.spread();
}

} // namespace lfcpa
