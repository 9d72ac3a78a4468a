#include "stack/stack.h"

#include "messages/text.h"
#include "stack/graph.h"
#include "stack/starts.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

constexpr size_t kNamedInCycle = 6;

void tidy_gaps(std::vector<StackGap> &gaps) {
  const auto key = [](const StackGap &gap) { return std::tie(gap.kind, gap.option, gap.text); };
  std::ranges::stable_sort(gaps, {}, key);
  const auto same = [&](const StackGap &a, const StackGap &b) { return key(a) == key(b); };
  gaps.erase(std::unique(gaps.begin(), gaps.end(), same), gaps.end());
}

class StackMeter {
public:
  StackMeter(const FrameGraph &graph, const Names &names)
      : graph_(graph), names_(names), paths_(graph.nodes()) {
    for (const std::vector<uint32_t> &cycle : paths_.cycles())
      recursion_.emplace(cycle.front(), describe_cycle(cycle));
  }

  Stack measure(const StackStart &start, const std::vector<uint32_t> &entered) const {
    const uint32_t deepest =
        *std::ranges::max_element(entered, {}, [&](uint32_t node) { return paths_.depth(node); });
    Stack stack{start.kind, start.name, start.started, paths_.depth(deepest)};
    for (const PathStep &step : paths_.path(deepest))
      stack.path.push_back(describe_step(step));
    stack.gaps = gaps_from(entered);
    return stack;
  }

private:
  StackGap describe_cycle(const std::vector<uint32_t> &cycle) const {
    std::vector<std::string> members;
    std::set<std::string> seen;
    for (uint32_t node : cycle)
      if (seen.insert(graph_.label(node).source).second)
        members.push_back(graph_.label(node).source);
    // Only a function with a record can be given a bound.
    const auto recorded = std::ranges::find_if(
        cycle, [&](uint32_t node) { return graph_.label(node).position.line != 0; });
    const FrameGraph::Label &first =
        graph_.label(recorded == cycle.end() ? cycle.front() : *recorded);
    return {GapKind::Recursion, first.source, first.position,
            "recursion through " + abridged(members, kNamedInCycle),
            "--recursion " + first.source + "=TIMES"};
  }

  StackStep describe_step(const PathStep &step) const {
    const FrameGraph::Label &label = graph_.label(step.node);
    StackStep described{label.name, graph_.nodes()[step.node].bytes, step.times};
    described.given = label.given;
    if (step.from != PathStep::kStart) {
      const FrameGraph::Via &via = graph_.label(step.from).calls[step.edge];
      described.call = via.position;
      described.inlined = via.inlined ? names_.function(via.inlined) : "";
      described.indirect = via.indirect;
    }
    return described;
  }

  /// A gap anywhere counts, since the path through it may be the deepest.
  std::vector<StackGap> gaps_from(std::vector<uint32_t> pending) const {
    std::vector<StackGap> gaps;
    std::vector<bool> seen(graph_.nodes().size());
    while (!pending.empty()) {
      const uint32_t node = pending.back();
      pending.pop_back();
      if (seen[node])
        continue;
      seen[node] = true;
      std::ranges::copy(graph_.label(node).gaps, std::back_inserter(gaps));
      if (const auto cycle = recursion_.find(node); cycle != recursion_.end())
        gaps.push_back(cycle->second);
      for (const FrameEdge &edge : graph_.nodes()[node].edges)
        pending.push_back(edge.to);
    }
    tidy_gaps(gaps);
    return gaps;
  }

  const FrameGraph &graph_;
  const Names &names_;
  LongestPaths paths_;
  std::map<uint32_t, StackGap> recursion_;
};

/// A handler's own frames come after what the interrupt pushes. A task has that on top of its own,
/// and then what the switch saves, while the handler goes on with the main stack.
void add_interruption(Stack &stack, const StackBounds &bounds, Interruption usual) {
  const bool task = stack.kind == StackKind::Task || stack.kind == StackKind::Thread;
  const auto add = [&](const char *name, std::optional<uint64_t> given, uint64_t otherwise) {
    const uint64_t bytes = given.value_or(otherwise);
    if (bytes != 0)
      stack.path.insert(task ? stack.path.end() : stack.path.begin(),
                        {.function = name, .bytes = bytes, .given = given.has_value()});
    stack.bytes += bytes;
  };
  if (task || stack.kind == StackKind::Handler)
    add("(interrupt)", bounds.interrupt, usual.pushed);
  if (task)
    add("(context switch)", bounds.context_switch, usual.saved);
}

/// `stacks` are sorted. Start-up code that is outside code hides its call of `main`.
std::optional<Stack> nest_handlers(const std::vector<Stack> &stacks) {
  Stack nested{StackKind::Main, "nested"};
  const Stack *base = nullptr;
  const auto add = [&](const Stack &stack) {
    nested.bytes = std::min(nested.bytes + stack.bytes, uint64_t{INT64_MAX});
    nested.path.push_back({stack.name, stack.bytes});
    std::ranges::copy(stack.gaps, std::back_inserter(nested.gaps));
  };
  for (const Stack &stack : stacks) {
    if (stack.kind == StackKind::Main || (stack.kind == StackKind::Reset && !base)) {
      base = &stack;
      add(stack);
    } else if (stack.kind == StackKind::Reset) {
      if (stack.path.size() > 1 && stack.bytes >= base->bytes)
        nested = {StackKind::Main, "nested", {}, 0, {}, base->gaps};
      add(stack);
    } else if (stack.kind == StackKind::Handler) {
      add(stack);
    }
  }
  if (!base || std::ranges::count(stacks, StackKind::Handler, &Stack::kind) == 0)
    return {};
  tidy_gaps(nested.gaps);
  return nested;
}

} // namespace

const char *kind_name(StackKind kind) {
  constexpr std::array kNames = {"main", "reset", "thread", "task", "handler", "entry"};
  return kNames.at(static_cast<size_t>(kind));
}

Stacks measure_stacks(const Input &input, const Loaded &loaded, const Solution &solution,
                      const Names &names, const StackBounds &bounds) {
  const FinalCode code(input, loaded);
  CallSites sites(solution);
  FrameGraph graph(code, sites, solution, names, bounds);
  const std::vector<StackStart> starts = find_starts(input, solution, names, code, sites);
  std::vector<std::vector<uint32_t>> entered;
  for (const StackStart &start : starts) {
    entered.push_back(start.calls.empty() ? graph.enter(start.name, start.callbacks)
                                          : std::vector<uint32_t>());
    for (const CallSite &call : start.calls)
      std::ranges::copy(graph.enter(call), std::back_inserter(entered.back()));
  }

  Stacks result{.without_target = graph.without_target(), .warnings = graph.unused_bounds()};
  const StackMeter meter(graph, names);
  for (size_t index = 0; index < starts.size(); ++index)
    if (!entered[index].empty()) {
      result.stacks.push_back(meter.measure(starts[index], entered[index]));
      add_interruption(result.stacks.back(), bounds, code.interruption());
    }
  std::ranges::stable_sort(result.stacks, [](const Stack &a, const Stack &b) {
    return std::tie(a.kind, b.bytes, a.name) < std::tie(b.kind, a.bytes, b.name);
  });
  result.nested = nest_handlers(result.stacks);
  result.lacks_interrupts =
      !bounds.interrupt && code.interruption().pushed == 0 &&
      std::ranges::any_of(result.stacks, [](const Stack &stack) {
        return stack.kind == StackKind::Task || stack.kind == StackKind::Handler;
      });
  if (code.incomplete())
    result.warnings.emplace_back(
        "some units have no record of their frames\nbuild them with this version of the plugin; "
        "with -flto, give the link the plugin's flags too");
  return result;
}

} // namespace lfcpa::cli
