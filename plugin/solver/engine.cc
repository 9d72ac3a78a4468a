#include "solver/engine.h"

#include <algorithm>

namespace lfcpa {

Engine::Engine(Analysis &analysis, const Sharing &sharing, Allowances &allowances, uint64_t &work)
    : analysis_(analysis), sharing_(sharing), allowances_(allowances), work_(work),
      roots_(sharing.functions.size()), merged_(roots_.size()), tasks_(1) {}

std::optional<Engine::Label> Engine::known(size_t task, Question question) const {
  const auto found = tasks_[task].answers.find(question);
  return found == tasks_[task].answers.end() ? std::nullopt : std::optional(found->second);
}

void Engine::note(size_t task, Question question, Label answer) {
  tasks_[task].questions.push_back(question);
  tasks_[task].answers.emplace(question, answer);
}

void Engine::forget(const std::function<bool(FunctionId)> &test) {
  for (FunctionId function : roots_.ids())
    if (test(function)) {
      roots_[function] = {};
      merged_[function] = {};
    }
}

Engine::KeyId Engine::descend(KeyId key, Label label) {
  ++work_;
  const auto [edge, added] =
      key_edges_.try_emplace(uint64_t{key.index} << 32 | label, KeyId(keys_.size()));
  if (added)
    keys_.add({});
  return edge->second;
}

Engine::NodeId Engine::make(FunctionId function) {
  allowances_.count_context(function);
  const NodeId id = nodes_.add({function});
  nodes_[id].links.resize(analysis_.make(id, function));
  return id;
}

/// The context for a call, with the call's values in it. `before` is the one it entered last time.
Engine::NodeId Engine::find(FunctionId function, std::span<const Label> arguments, NodeId before) {
  NodeId &merged = merged_[function];
  if (!merged) {
    if (!roots_[function])
      roots_[function] = keys_.add({});
    KeyId start = roots_[function];
    for (Label argument : arguments)
      start = descend(start, argument);
    std::optional<Label> entry;
    if (sharing_.functions[function].recursive)
      entry = analysis_.entry(function);
    KeyId key = entry ? descend(start, *entry) : start;
    while (keys_[key].asks != 0)
      key = descend(key, analysis_.answer(keys_[key].asks));
    if (keys_[key].context)
      return keys_[key].context;

    if (!allowances_.is_spent(function)) {
      // A call's values only grow, so a context that no other call shares can follow them.
      const Task &task = tasks_.back();
      NodeId id = before;
      if (id && nodes_[id].member && nodes_[id].link_count == 1 && id != task.root &&
          id != task.node)
        keys_[nodes_[id].key].context = {};
      else
        id = make(function);
      nodes_[id].key = entry ? key : start;
      nodes_[id].asks = !entry;
      if (entry)
        keys_[key].context = id;
      analysis_.supply(id, arguments, entry);
      return id;
    }
    merged = make(function);
    // The other contexts of the function that are still being solved are about to lose their calls.
    tasks_.back().collect_at /= 2;
  }
  analysis_.supply(merged, arguments, analysis_.entry(function));
  return merged;
}

/// Gives back `id` if the call can go on with what the context yields so far.
Engine::NodeId Engine::schedule(NodeId id) {
  if (!analysis_.has_work(id))
    return id;
  const auto component = [&](NodeId node) {
    return sharing_.functions[nodes_[node].function].component;
  };
  const bool joins = tasks_.size() > 1 && component(id) == component(tasks_.back().root);
  Task &task = joins ? tasks_.back() : tasks_.emplace_back(Task{.root = id});
  if (!std::exchange(nodes_[id].member, true))
    task.members.push_back(id);
  enqueue(task, id);
  return joins ? id : NodeId();
}

void Engine::enqueue(Task &task, NodeId id) {
  if (!std::exchange(nodes_[id].queued, true)) {
    // A merged context can have hundreds of callees, so it waits until all have had their turn.
    const bool waits = is_merged(id) && id <= task.turn.second;
    task.queue.emplace_back(task.turn.first + (waits ? 1 : 0), id);
    std::ranges::push_heap(task.queue, std::greater());
  }
}

Engine::NodeId Engine::enter(uint32_t call, FunctionId function, std::span<const Label> arguments) {
  const NodeId caller = tasks_.back().node;
  const auto place = [&] {
    Links &links = nodes_[caller].links[call];
    return std::ranges::lower_bound(links, function, {}, &Links::value_type::first);
  };
  const auto known = place();
  const NodeId before = known != nodes_[caller].links[call].end() && known->first == function
                            ? known->second
                            : NodeId();
  NodeId callee = std::exchange(tasks_.back().solved, {});
  if (!callee)
    callee = schedule(find(function, arguments, before));
  if (!callee || callee == before)
    return callee;

  // A merged context of this component may be opened again, so it is waited for even when stable.
  const auto &functions = sharing_.functions;
  if (functions[function].component == functions[nodes_[caller].function].component &&
      (nodes_[callee].member || is_merged(callee)))
    nodes_[callee].waiting.emplace_back(caller, call);
  ++nodes_[callee].link_count;
  if (before) {
    --nodes_[before].link_count;
    place()->second = callee;
  } else {
    nodes_[caller].links[call].insert(place(), {function, callee});
  }
  return callee;
}

Engine::NodeId Engine::solve(FunctionId function, std::span<const Label> arguments) {
  const NodeId id = find(function, arguments, {});
  if (!schedule(id))
    run_tasks();
  tasks_.front().solved = {};
  ++nodes_[id].link_count;
  return id;
}

void Engine::run_tasks() {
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
      task.turn = task.queue.back();
      const NodeId next = task.turn.second;
      task.queue.pop_back();
      nodes_[next].queued = false;
      if (nodes_[next].link_count == 0 && next != task.root && !is_merged(next))
        continue;
      task.node = next;
    }
    const NodeId id = task.node;
    const uint64_t before = work_;
    const bool stable = analysis_.run(id);
    allowances_.count_work(nodes_[id].function, work_ - before);
    if (!stable)
      continue;
    task.node = {};
    if (!std::exchange(nodes_[id].results_grew, false))
      continue;
    // A context that an earlier task finished keeps what it took: that was sound for its values.
    for (const auto &[caller, call] : nodes_[id].waiting)
      if (nodes_[caller].member || is_merged(caller)) {
        analysis_.revisit(caller, call);
        schedule(caller);
      }
  }
}

/// Frees the task's contexts that no call enters any more.
void Engine::collect(Task &task) {
  boost::unordered_flat_set<uint32_t> used;
  std::vector<NodeId> pending;
  const auto use = [&](NodeId id) {
    if (nodes_[id].member && used.insert(id.index).second)
      pending.push_back(id);
  };
  const auto for_each_link = [&](NodeId id, const auto &visit) {
    work_ += 1 + nodes_[id].links.size();
    for (const Links &links : nodes_[id].links)
      for (const auto &link : links)
        visit(link.second);
  };
  for (NodeId id : task.members)
    if (id == task.root || is_merged(id))
      use(id);
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    for_each_link(id, use);
  }
  const auto unused = [&](NodeId id) { return !used.contains(id.index); };
  for (NodeId id : task.members)
    if (unused(id))
      for_each_link(id, [&](NodeId callee) { --nodes_[callee].link_count; });
  for (NodeId id : task.members)
    if (unused(id)) {
      keys_[nodes_[id].key].context = {};
      nodes_[id] = {nodes_[id].function};
      analysis_.release(id);
    }
  std::erase_if(task.members, unused);
  std::erase_if(task.queue, [&](const Turn &turn) { return unused(turn.second); });
  std::ranges::make_heap(task.queue, std::greater());
  task.collect_at = 2 * task.members.size() + 64;
}

/// Files a context under the answers that its callers gave.
void Engine::file(const Task &task) {
  KeyId key = nodes_[task.root].key;
  for (Question question : task.questions) {
    // The order of asking can change once a callee is merged; the context is then not shared.
    if (keys_[key].asks != 0 && keys_[key].asks != question)
      return;
    keys_[key] = {question, {}};
    key = descend(key, task.answers.at(question));
  }
  keys_[key] = {0, task.root};
}

void Engine::finish(Task &task) {
  for (NodeId id : task.members) {
    nodes_[id].member = false;
    if (!is_merged(id)) {
      nodes_[id].waiting = decltype(Node::waiting)();
      analysis_.finish(id);
    }
  }
  if (nodes_[task.root].asks)
    file(task);
  const NodeId solved = task.root;
  tasks_.pop_back();
  tasks_.back().solved = solved;
}

} // namespace lfcpa
