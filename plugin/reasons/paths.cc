#include "reasons/paths.h"

#include <algorithm>
#include <set>

namespace lfcpa::cli {
namespace {

/// In a recursive program most walks run into themselves, so the search must stop somewhere.
constexpr size_t kExtraSteps = 10000;

} // namespace

PathFinder::PathFinder(const Solution &solution) : solution_(&solution) {
  std::vector<ContextId> queue;
  const auto reach = [&](ContextId context, size_t calls) {
    if (depth(context) != SIZE_MAX)
      return;
    depths_.resize(std::max<size_t>(depths_.size(), context.index + 1), SIZE_MAX);
    depths_[context] = calls;
    queue.push_back(context);
  };
  for (FunctionId function : solution.program().functions.ids())
    for (ContextId context : solution.contexts(function))
      if (solution.is_entry(context))
        reach(context, 0);
  for (size_t next = 0; next < queue.size(); ++next)
    for (const CallEdge &edge : solution.callees(queue[next]))
      reach(edge.callee, depths_[edge.caller] + 1);
}

size_t PathFinder::depth(ContextId context) const {
  return context.index < depths_.size() ? depths_[context] : SIZE_MAX;
}

std::vector<CallEdge> PathFinder::nearest_callers_last(ContextId context) const {
  const auto callers = solution_->callers(context);
  std::vector<CallEdge> edges(callers.begin(), callers.end());
  std::ranges::sort(edges, std::greater(), [&](const CallEdge &edge) {
    return std::tuple(depth(edge.caller), statement_at(solution_->program(), edge.call).position,
                      edge.caller);
  });
  return edges;
}

CallPaths PathFinder::paths_to(ContextId context, size_t most) const {
  struct Frame {
    /// The call by which this frame's context enters the one before.
    CallEdge edge;
    std::vector<CallEdge> untried;
  };
  const Program &program = solution_->program();
  CallPaths result;
  std::vector<Frame> stack;
  std::set<ContextId> on_stack;
  const auto enter = [&](const CallEdge &edge) {
    stack.push_back({edge, nearest_callers_last(edge.caller)});
    if (!solution_->is_entry(edge.caller))
      return;
    CallPath &path = result.paths.emplace_back();
    path.from_outside = solution_->function_of(edge.caller) != program.start;
    for (size_t i = stack.size() - 1; i > 0; --i)
      if (!program.functions[stack[i].edge.call.function].synthetic)
        path.calls.push_back(stack[i].edge.call);
  };
  on_stack.insert(context);
  enter({context});
  const size_t limit = depths_.size() + kExtraSteps;
  for (size_t steps = 0; !stack.empty() && result.paths.size() <= most && steps < limit; ++steps) {
    if (stack.back().untried.empty()) {
      on_stack.erase(stack.back().edge.caller);
      stack.pop_back();
      continue;
    }
    const CallEdge edge = stack.back().untried.back();
    stack.back().untried.pop_back();
    if (on_stack.insert(edge.caller).second)
      enter(edge);
  }
  result.complete = stack.empty();
  result.paths.resize(std::min(result.paths.size(), most));
  return result;
}

} // namespace lfcpa::cli
