#include "solver/contexts.h"

#include "solver/plan.h"

#include <algorithm>

namespace lfcpa {

std::span<const CallEdge> Context::callees_at(BlockId block, uint32_t index) const {
  const Point call{function, block, index};
  const auto first = std::partition_point(callees.begin(), callees.end(),
                                          [&](const CallEdge &edge) { return edge.call < call; });
  return {first, std::partition_point(first, callees.end(),
                                      [&](const CallEdge &edge) { return edge.call == call; })};
}

ContextGraph ContextGraph::flat(const Program &program, const PreAnalysis &pre) {
  ContextGraph graph;
  Table<FunctionId, ContextId> context_of(program.functions.size());
  for (FunctionId function : pre.reachable()) {
    context_of[function] = graph.contexts.add({.function = function});
    graph.contexts.back().exits.fill(State::Unchanged);
    graph.contexts.back().fallbacks.pre_analysis = true;
  }
  for (const auto *entries : {&pre.entries(), &pre.spawned()})
    for (FunctionId function : *entries)
      graph.contexts[context_of[function]].entered_in = State::Unchanged;
  if (program.start)
    graph.contexts[context_of[program.start]].entered_in = State::Unchanged;

  for (FunctionId function : pre.reachable())
    for_each_statement(program, function, [&](Point at, const Statement &call) {
      if (call.op != Op::Call || !pre.shape(function).visits(at.block))
        return;
      const ContextId caller = context_of[function];
      for (FunctionId body : pre.targets(call, pre.value(function, call.operands[0])).bodies)
        graph.contexts[caller].callees.push_back({caller, at, context_of[body]});
    });
  graph.link_callers();
  return graph;
}

void ContextGraph::link_callers() {
  for (ContextId id : contexts.ids())
    for (const CallEdge &edge : contexts[id].callees)
      contexts[edge.callee].callers.push_back(edge);
}

LocationSet value_in(const PreAnalysis &pre, const Context &context, const Operand &operand) {
  if (const RegisterId reg = operand.reg();
      reg && context.plan != nullptr && context.plan->computes(reg))
    return context.values[context.plan->slot[reg]];
  return pre.value(context.function, operand);
}

} // namespace lfcpa
