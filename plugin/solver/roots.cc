// Solving the entry points, and collecting the contexts that they reach.
#include "solver/points_to.h"

namespace lfcpa {

PointsTo::NodeId PointsTo::solve_root(FunctionId function, std::span<const LocationSet> lanes,
                                      State state) {
  Task &outside = tasks_.front();
  outside.state = state;
  NodeId id = enter(function, arguments(*plans_[function], lanes), {});
  if (!id) {
    run_tasks();
    id = std::exchange(outside.answer, {});
  }
  ++node(id).link_count;
  return id;
}

/// The context for the pre-analysis's parameters, with `mark` added to each.
PointsTo::NodeId PointsTo::solve_for_any_call(FunctionId id, LocationSet mark, State state) {
  const Function &function = plans_[id]->function;
  std::vector<LocationSet> lanes;
  for (RegisterId parameter : function.parameters)
    lanes.push_back(sets_.join(setting_.pre.value(id, parameter), mark));
  if (function.variadic)
    lanes.push_back(sets_.join(setting_.pre.value(id, function.variadic), mark));
  return solve_root(id, lanes, state);
}

void PointsTo::solve_wide_calls() {
  const PreAnalysis &pre = setting_.pre;
  Table<FunctionId, NodeId> solved(plans_.size());
  std::vector<decltype(Site::links)> links;
  // By index: solving a target can reach further wide calls.
  for (size_t i = 0; i < wide_calls_.size(); ++i) {
    const auto [caller, step] = wide_calls_[i];
    const Statement &call = *step->statement;
    links.emplace_back();
    for (FunctionId target :
         pre.targets(call, pre.value(node(caller).function, call.operands[0])).bodies) {
      if (!solved[target]) {
        solved[target] = solve_for_any_call(target, domain_.approximated, State::Unchanged);
        node(solved[target]).fallbacks.pre_analysis |= !plans_[target]->live_lanes.empty();
      }
      links.back().emplace_back(target, solved[target]);
    }
  }
  for (size_t i = 0; i < links.size(); ++i)
    node(wide_calls_[i].first).sites[wide_calls_[i].second->call].links = std::move(links[i]);
}

/// Numbers the contexts that `roots` reach, and joins what they leave to the outside world.
State PointsTo::gather(std::span<const NodeId> roots, Table<NodeId, ContextId> &ids,
                       std::vector<NodeId> &order) {
  State left = State::Unchanged;
  ids.resize(nodes_.size());
  size_t next = order.size();
  const auto visit = [&](NodeId id) {
    if (!ids[id]) {
      ids[id] = ContextId(order.size());
      order.push_back(id);
    }
  };
  for (NodeId root : roots) {
    visit(root);
    left = states_.join(left, node(root).left);
  }
  for (; next < order.size(); ++next) {
    const Node &context = node(order[next]);
    domain_.work += 1 + context.sites.size();
    left = states_.join(left, context.exposed);
    for (const Site &site : context.sites)
      for (const auto &link : site.links)
        visit(link.second);
  }
  return left;
}

std::vector<PointsTo::NodeId> PointsTo::solve_entries(State state) {
  const PreAnalysis &pre = setting_.pre;
  std::vector<NodeId> entries;
  for (FunctionId id : pre.entries()) {
    const std::vector lanes(plans_[id]->function.parameters.size() + 1, domain_.unknown);
    entries.push_back(solve_root(id, lanes, state));
  }
  for (FunctionId id : pre.spawned())
    entries.push_back(solve_for_any_call(id, LocationSet::Empty, state));
  solve_wide_calls();
  return entries;
}

Solved PointsTo::solve() {
  Table<NodeId, ContextId> ids;
  std::vector<NodeId> order;
  std::vector<NodeId> starts;
  if (const FunctionId start = domain_.program.start)
    starts.push_back(solve_root(start, {}, world_.at_start));

  // What any code leaves in retained memory, the next entry point finds there.
  Solved solved;
  std::vector<NodeId> entries;
  State found = states_.then(world_.at_entry, gather(starts, ids, order));
  for (State before = State::Unreached; found != before;) {
    before = found;
    entries = solve_entries(found);
    ids.clear();
    order.clear();
    solved.left_by_entries = gather(entries, ids, order);
    found = states_.then(found, solved.left_by_entries);
  }
  gather(starts, ids, order);
  for (NodeId id : entries)
    node(id).entered_in = found;
  for (NodeId id : starts)
    node(id).entered_in = world_.at_start;

  solved.contexts_made = nodes_.size() - 1;
  for (NodeId id : order) {
    Node &context = node(id);
    if (context.incomplete)
      solved.incomplete.push_back(context.function);
    for (BlockId block : context.plan->blocks.ids()) {
      const Plan::BlockPlan &steps = context.plan->blocks[block];
      for (uint32_t index = steps.first_step; index < steps.end_step; ++index)
        if (const Plan::Step &step = context.plan->steps[index]; step.statement->op == Op::Call)
          for (const auto &link : context.sites[step.call].links)
            context.callees.push_back(
                {ids[id], {context.function, block, step.index}, ids[link.second]});
    }
    solved.graph.contexts.add(std::move(static_cast<Context &>(context)));
    nodes_[id].reset();
  }
  solved.graph.link_callers();
  return solved;
}

} // namespace lfcpa
