// Finding, making and scheduling the value contexts.
#include "solver/points_to.h"

#include <algorithm>

namespace lfcpa {
namespace {

template <class Links>
auto find_link(Links &links, FunctionId function) {
  return std::partition_point(links.begin(), links.end(),
                              [&](const auto &link) { return link.first < function; });
}

} // namespace

PointsTo::PointsTo(const Setting &setting, const Table<FunctionId, std::unique_ptr<Plan>> &plans,
                   const World &world, Policy &policy)
    : setting_(setting), domain_(setting.domain), sets_(domain_.sets), states_(domain_.states),
      storage_(setting.storage), plans_(plans), world_(world), policy_(policy), keys_(plans.size()),
      merged_(plans.size()) {
  Task &outside = tasks_.emplace_back();
  outside.node = nodes_.add(std::make_unique<Node>());
  node(outside.node).keyed = true;
}

FunctionId PointsTo::current() const {
  return tasks_.back().node ? node(tasks_.back().node).function : FunctionId();
}

PointsTo::NodeId PointsTo::Site::entered(FunctionId function) const {
  const auto found = find_link(links, function);
  return found != links.end() && found->first == function ? found->second : NodeId();
}

PointsTo::Arguments PointsTo::arguments(const Plan &callee, std::span<const LocationSet> lanes) {
  Arguments live;
  for (uint32_t lane : callee.live_lanes)
    live.push_back(lane < lanes.size() ? lanes[lane] : domain_.unknown);
  if (callee.takes_rest)
    live.push_back(
        sets_.join(lanes.subspan(std::min(lanes.size(), callee.function.parameters.size()))));
  return live;
}

/// What any of `cells` holds where the innermost task stands. Climbs the suspended callers until
/// none of the cells is left open, and notes their answers on the way back.
LocationSet PointsTo::current_value(CellSet cells) {
  boost::container::small_vector<Open<LocationSet>, 8> open;
  LocationSet value = LocationSet::Empty;
  for (auto task = tasks_.rbegin(); cells != CellSet::Empty; ++task) {
    domain_.spend(2);
    const Node &context = node(task->node);
    value = states_.added(task->state, cells);
    cells = states_.surviving(cells, task->state);
    // The entry has nothing of the context's own locals, which start afresh.
    if (context.keyed) {
      value = sets_.join(value, states_.added(context.entry, cells));
      value = sets_.join(value, storage_.initial(states_.surviving(cells, context.entry)));
      break;
    }
    if (const CellSet own = states_.intersect(cells, storage_.owned(context.function));
        own != CellSet::Empty) {
      value = sets_.join(value, storage_.initial(own));
      cells = states_.subtract(cells, own);
    }
    if (const auto known = task->answers.find(Question{cells, false});
        known != task->answers.end()) {
      value = sets_.join(value, LocationSet(known->second));
      break;
    }
    if (cells != CellSet::Empty)
      open.push_back({&*task, cells, value});
  }
  for (auto each = open.rbegin(); each != open.rend(); ++each) {
    each->asker->note({each->cells, false}, static_cast<uint32_t>(value));
    value = sets_.join(value, each->known);
  }
  return value;
}

/// As `current_value`, but keeping the cells apart: the entry state of a keyed callee.
State PointsTo::current_state(CellSet cells) {
  boost::container::small_vector<Open<State>, 8> open;
  State state = State::Unchanged;
  for (auto task = tasks_.rbegin(); cells != CellSet::Empty; ++task) {
    domain_.spend(2);
    const Node &context = node(task->node);
    state = states_.restrict(task->state, cells);
    if (context.keyed) {
      state = states_.then(states_.restrict(context.entry, cells), state);
      break;
    }
    cells = states_.subtract(states_.surviving(cells, state), storage_.owned(context.function));
    if (const auto known = task->answers.find(Question{cells, true});
        known != task->answers.end()) {
      state = states_.then(State(known->second), state);
      break;
    }
    if (cells != CellSet::Empty)
      open.push_back({&*task, cells, state});
  }
  for (auto each = open.rbegin(); each != open.rend(); ++each) {
    each->asker->note({each->cells, true}, static_cast<uint32_t>(state));
    state = states_.then(state, each->known);
  }
  return state;
}

PointsTo::KeyId PointsTo::descend(KeyId key, uint32_t label) {
  ++domain_.work;
  const auto [edge, added] =
      key_edges_.try_emplace(uint64_t{key.index} << 32 | label, KeyId(keys_.size()));
  if (added)
    keys_.add({});
  return edge->second;
}

/// The context for a call, or none if the call must wait for a new task. `before` is the context
/// that the call entered last time.
PointsTo::NodeId PointsTo::enter(FunctionId function, const Arguments &arguments, NodeId before) {
  if (merged_[function].context)
    return enter_merged(function, arguments);
  KeyId key(function.index);
  for (LocationSet argument : arguments)
    key = descend(key, static_cast<uint32_t>(argument));
  if (setting_.sharing.functions[function].recursive || !setting_.options.liveness)
    return enter_keyed(function, arguments, key, before);
  return enter_asking(function, arguments, key);
}

PointsTo::NodeId PointsTo::enter_asking(FunctionId function, const Arguments &arguments,
                                        KeyId key) {
  KeyId at = key;
  for (Question asked; (asked = keys_[at].asks) != Question{};)
    at = descend(at, asked.second ? static_cast<uint32_t>(current_state(asked.first))
                                  : static_cast<uint32_t>(current_value(asked.first)));
  if (keys_[at].context)
    return keys_[at].context;
  if (policy_.merges(function))
    return enter_merged(function, arguments);
  const NodeId id = make(function);
  node(id).key = key;
  supply(node(id), arguments, State::Unchanged);
  return schedule(id);
}

PointsTo::NodeId PointsTo::enter_keyed(FunctionId function, const Arguments &arguments, KeyId key,
                                       NodeId before) {
  Task &task = tasks_.back();
  State entry = current_state(plans_[function]->inputs);
  if (defers(task, function))
    entry = defer(task, function, key, entry);
  key = descend(key, static_cast<uint32_t>(entry));
  if (keys_[key].context)
    return schedule(keys_[key].context);
  if (policy_.merges(function))
    return enter_merged(function, arguments);
  // Unless deferred, a call's values only grow. A context that no other call shares can follow.
  NodeId id = before;
  if (id && !node(id).finished && node(id).link_count == 1 && id != task.root && id != task.node &&
      (!task.incomplete || states_.join(node(id).entry, entry) == entry))
    keys_[node(id).key].context = {};
  else
    id = make(function);
  keys_[key].context = id;
  node(id).key = key;
  node(id).keyed = true;
  supply(node(id), arguments, entry);
  return schedule(id);
}

PointsTo::NodeId PointsTo::make(FunctionId function) {
  const Plan &plan = *plans_[function];
  domain_.spend(32 + (plan.users.size() + 2 * plan.blocks.size()) / 2 + 4 * plan.call_count);
  policy_.count_context(function);
  auto made = std::make_unique<Node>();
  made->function = function;
  made->plan = &plan;
  made->values.resize(plan.users.size());
  made->reach.resize(plan.blocks.size());
  made->edges.resize(plan.shape.edge_count);
  made->block_states.resize(plan.blocks.size(), State::Unreached);
  made->sites.resize(plan.call_count);
  made->dirty.resize(plan.shape.order.size());
  if (setting_.options.keep_facts)
    made->step_states.resize(plan.steps.size());
  return nodes_.add(std::move(made));
}

/// Joins a call's values into a context.
void PointsTo::supply(Node &context, const Arguments &arguments, State entry) {
  const Plan &plan = *context.plan;
  const bool fresh = context.block_states[BlockId(0)] == State::Unreached;
  context.block_states[BlockId(0)] = State::Unchanged;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const RegisterId parameter = i < plan.live_lanes.size()
                                     ? plan.function.parameters[plan.live_lanes[i]]
                                     : plan.function.variadic;
    const LocationSet before = context.values[plan.slot[parameter]];
    define(context, parameter, arguments[i]);
    if (context.values[plan.slot[parameter]] != before)
      mark(context, 0);
  }
  const State joined = fresh ? entry : states_.join(context.entry, entry);
  if (std::exchange(context.entry, joined) != joined && !fresh)
    for (uint32_t rank : plan.reading_blocks)
      mark(context, rank);
  if (fresh)
    mark(context, 0);
  // What an entry point finds in retained cells, the code that it returns to may not have.
  if (!context.fallbacks.merged_contexts)
    context.given = states_.restrict(joined, states_.subtract(storage_.weak(), world_.live));
}

/// Whether the innermost task is solving the function's component.
bool PointsTo::joins_task(FunctionId function) const {
  const auto &functions = setting_.sharing.functions;
  return tasks_.size() > 1 &&
         functions[function].component == functions[node(tasks_.back().root).function].component;
}

/// Gives back `id` if the call can go on with what the context yields so far.
PointsTo::NodeId PointsTo::schedule(NodeId id) {
  Node &context = node(id);
  if (context.dirty.none())
    return id;
  const bool joins = joins_task(context.function);
  Task &task = joins ? tasks_.back() : tasks_.emplace_back(Task{.root = id});
  if (!std::exchange(context.member, true))
    task.members.push_back(id);
  context.finished = false;
  enqueue(task, id);
  return joins ? id : NodeId();
}

void PointsTo::enqueue(Task &task, NodeId id) {
  if (!std::exchange(node(id).queued, true)) {
    task.queue.push_back(id);
    std::ranges::push_heap(task.queue, std::greater());
  }
}

void PointsTo::link(Site &site, FunctionId function, NodeId callee) {
  auto found = find_link(site.links, function);
  if (found == site.links.end() || found->first != function)
    found = site.links.insert(found, {function, NodeId()});
  Node &target = node(callee);
  const Task &task = tasks_.back();
  // A merged context may be opened again by a later task, with other callers waiting.
  if (!target.finished && (found->second != callee || target.fallbacks.merged_contexts))
    target.waiting.emplace(task.node.index, node(task.node).plan->shape.rank[task.block]);
  if (found->second == callee)
    return;
  if (found->second)
    --node(found->second).link_count;
  found->second = callee;
  ++target.link_count;
}

void PointsTo::run_tasks() {
  while (tasks_.size() > 1) {
    Task &task = tasks_.back();
    if (!task.node) {
      if (task.members.size() > task.collect_at || (task.queue.empty() && task.members.size() > 1))
        collect(task);
      if (task.queue.empty()) {
        finish(task);
        continue;
      }
      std::ranges::pop_heap(task.queue, std::greater());
      const NodeId next = task.queue.back();
      task.queue.pop_back();
      node(next).queued = false;
      if (node(next).link_count == 0 && next != task.root && !node(next).fallbacks.merged_contexts)
        continue;
      task.node = next;
    }
    Node &context = node(task.node);
    const uint64_t before = domain_.work;
    const bool done = run(task, context);
    policy_.count_work(context.function, domain_.work - before);
    if (!done)
      continue;
    task.node = {};
    if (std::exchange(context.exits_grew, false))
      for (const auto &[index, rank] : context.waiting)
        if (const NodeId caller(index); nodes_[caller]) {
          mark(node(caller), rank);
          enqueue(task, caller);
        }
  }
}

/// Frees the task's contexts that no call enters any more.
void PointsTo::collect(Task &task) {
  boost::unordered_flat_set<uint32_t> used;
  std::vector<NodeId> pending;
  const auto use = [&](NodeId id) {
    if (node(id).member && used.insert(id.index).second)
      pending.push_back(id);
  };
  for (NodeId id : task.members)
    if (id == task.root || node(id).fallbacks.merged_contexts)
      use(id);
  const auto for_each_link = [&](NodeId id, const auto &visit) {
    domain_.work += 1 + node(id).sites.size();
    for (const Site &site : node(id).sites)
      for (const auto &link : site.links)
        visit(link.second);
  };
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    leave_for_merged(task, id);
    for_each_link(id, use);
  }
  const auto unused = [&](NodeId id) { return !used.contains(id.index); };
  for (NodeId id : task.members)
    if (unused(id))
      for_each_link(id, [&](NodeId callee) { --node(callee).link_count; });
  for (NodeId id : task.members)
    if (unused(id)) {
      keys_[node(id).key].context = {};
      nodes_[id].reset();
    }
  std::erase_if(task.members, unused);
  std::erase_if(task.queue, unused);
  std::ranges::make_heap(task.queue, std::greater());
  task.collect_at = 2 * task.members.size() + 64;
}

/// Files a context under the answers that its callers gave.
void PointsTo::file(const Task &task) {
  KeyId key = node(task.root).key;
  for (const Question &question : task.questions) {
    // The order of asking can change once a callee is merged; the context is then not shared.
    if (keys_[key].asks != Question{} && keys_[key].asks != question)
      return;
    keys_[key] = {question, {}};
    key = descend(key, task.answers.at(question));
  }
  keys_[key] = {{}, task.root};
}

void PointsTo::finish(Task &task) {
  for (NodeId id : task.members) {
    Node &context = node(id);
    context.finished = true;
    context.member = false;
    context.waiting = {};
    // A later visit may need the same contexts, and be able to complete them.
    if (task.incomplete && id != task.root && !context.fallbacks.merged_contexts)
      keys_[context.key].context = {};
    if (!context.fallbacks.merged_contexts && !setting_.options.keep_facts)
      context.block_states = {};
  }
  if (!node(task.root).keyed)
    file(task);
  const NodeId answer = task.root;
  tasks_.pop_back();
  tasks_.back().answer = answer;
}

} // namespace lfcpa
