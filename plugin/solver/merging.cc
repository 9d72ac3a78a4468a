// The first fallback: one context for all the calls of a function.
#include "solver/points_to.h"

#include <algorithm>

namespace lfcpa {

// Calls that are already finished keep the results that they took: those were sound for them.
PointsTo::NodeId PointsTo::enter_merged(FunctionId function, const Arguments &arguments) {
  const State entry = current_state(plans_[function]->inputs);
  Merged &merged = merged_[function];
  if (!merged.context) {
    merged = {make(function), arguments, entry};
    node(merged.context).keyed = true;
    node(merged.context).fallbacks.merged_contexts = true;
    policy_.merge(function);
    if (Task &task = tasks_.back(); policy_.contexts_made(function) > task.members.size() / 16)
      task.collect_at = 0;
  }
  // What every call agrees on is not approximated.
  Arguments marked = arguments;
  for (size_t i = 0; i < marked.size(); ++i)
    if (marked[i] != merged.first_arguments[i])
      marked[i] = sets_.join(marked[i], domain_.approximated);
  const State marks =
      states_.assign(states_.differing(entry, merged.first_entry), {domain_.approximated, false});
  supply(node(merged.context), marked, states_.then(entry, marks));
  return schedule(merged.context);
}

/// Makes a context's calls give up the unfinished contexts of functions that are now merged.
void PointsTo::leave_for_merged(Task &task, NodeId id) {
  Node &caller = node(id);
  const auto superseded = [&](const std::pair<FunctionId, NodeId> &link) {
    const NodeId merged = merged_[link.first].context;
    if (!merged || link.second == merged || node(link.second).finished)
      return false;
    --node(link.second).link_count;
    return true;
  };
  bool left = false;
  for (Site &site : caller.sites) {
    const auto kept = std::remove_if(site.links.begin(), site.links.end(), superseded);
    left = left || kept != site.links.end();
    site.links.erase(kept, site.links.end());
  }
  if (!left)
    return;
  for (uint32_t rank : caller.plan->reading_blocks)
    mark(caller, rank);
  enqueue(task, id);
}

} // namespace lfcpa
