// The attempts at liveness and points-to, each with its share of the budget.
//
// A program that can be folded gets one short attempt as it is, and is folded if that fails. An
// attempt first merges the contexts of the functions that have most; if it still passes its share,
// the next attempt gives up flow-sensitivity for more of memory. When none is left, the answers are
// the pre-analysis's.
#include "solver/solution_data.h"

#include <algorithm>

namespace lfcpa {
namespace {

using Data = Solution::Data;

constexpr uint64_t kLongestTangle = 256;
/// An object is crowded if it can point to more objects than this: to be given up, writable ones.
constexpr uint32_t kCrowd = 16;
/// Beyond an eighth of the functions, and this many, it is better to give up memory than contexts.
constexpr size_t kFewFunctions = 32;
/// How many times the work of a folded solution may go into doing without folding.
constexpr uint64_t kUnfoldingCost = 3;

/// Which memory an attempt keeps flow-sensitive. `Private` is the locals that no pointer reaches.
enum class Keep : uint8_t { Everything, Uncrowded, Private };

/// How many functions an attempt may merge.
enum class Merge : uint8_t { None, Few, Any };

struct Stage {
  Keep keep;
  Merge merge;
  /// The percentage of the budget that may be gone when it ends.
  uint64_t until;
  /// The least work to expect for each unit of `tangle`, each edge of the call graph and each
  /// statement. An attempt that cannot afford that is not made.
  uint64_t tangle_work;
  uint64_t edge_work = 0;
  uint64_t statement_work = 0;
  /// `Setting::widest_call`.
  uint32_t widest_call = UINT32_MAX;
};
constexpr Stage kBeforeFolding{Keep::Everything, Merge::None, 5, 200, 400, 100};
constexpr Stage kAfterFolding{Keep::Everything, Merge::None, 100, 200, 400, 100};
constexpr std::array<Stage, 4> kStages{{{Keep::Everything, Merge::Few, 60, 200},
                                        {Keep::Uncrowded, Merge::Few, 85, 200},
                                        {Keep::Private, Merge::Any, 95, 1, 400},
                                        {Keep::Private, Merge::Any, 100, 0, 0, 0, 32}}};

/// The calls within the worst recursive component, times its functions: in the worst case each
/// function's results grow once for each of them.
uint64_t tangle(const Data &data) {
  std::vector<uint64_t> functions(data.flat.contexts.size());
  std::vector<uint64_t> calls(functions.size());
  const auto component = [&](ContextId id) {
    return data.sharing.functions[data.flat.contexts[id].function].component;
  };
  uint64_t worst = 0;
  for (ContextId id : data.flat.contexts.ids()) {
    const uint32_t own = component(id);
    for (const CallEdge &edge : data.flat.contexts[id].callees)
      calls[own] += component(edge.callee) == own ? 1 : 0;
    // A plain ring of calls settles in a few rounds, however long it is.
    worst = std::max(worst, std::min(++functions[own], kLongestTangle) * calls[own]);
  }
  return worst;
}

Table<ObjectId, bool> given_up(Data &data, Keep keep) {
  Table<ObjectId, bool> objects;
  for (ObjectId id : data.domain.program.objects.ids()) {
    const bool is_private =
        data.domain.program.objects[id].kind == ObjectKind::Local && !data.pre.address_taken(id);
    const auto crowded = [&] {
      const LocationSet held =
          data.domain.sets.without(data.pre.contents(id), data.pre.read_only());
      return data.domain.sets.object_count(held) > kCrowd;
    };
    objects.push_back((keep == Keep::Private && !is_private) ||
                      (keep == Keep::Uncrowded && crowded()));
  }
  return objects;
}

uint64_t share_of(const Data &data, const Stage &stage) {
  const uint64_t budget = data.counts.budget;
  return budget / 100 * stage.until + budget % 100 * stage.until / 100;
}

bool is_hopeless(const Data &data, const Stage &stage) {
  uint64_t least = tangle(data) * stage.tangle_work;
  for (const Context &context : data.flat.contexts)
    least += context.callees.size() * stage.edge_work +
             data.pre.shape(context.function).accesses.size() * stage.statement_work;
  return data.counts.budget != 0 && least > share_of(data, stage);
}

/// Whether the attempt gave `data.graph`. It also stops where `Domain::work` passes `limit`.
bool try_stage(Data &data, const Stage &stage, uint64_t limit = UINT64_MAX) {
  if (is_hopeless(data, stage))
    return false;
  Domain &domain = data.domain;
  if (data.counts.budget != 0)
    domain.limit = std::min(limit, data.counts.pre_analysis_work + share_of(data, stage));
  const size_t functions = data.pre.reachable().size();
  const size_t most_merged = stage.merge == Merge::None  ? 0
                             : stage.merge == Merge::Few ? std::max(functions / 8, kFewFunctions)
                                                         : functions;
  data.cut_cells();
  data.attempt = std::make_unique<Attempt>(data, given_up(data, stage.keep));
  data.attempt->setting.widest_call = stage.widest_call;
  try {
    run_attempt(data, most_merged);
  } catch (const OverBudget &) {
    data.attempt.reset();
  }
  domain.limit = UINT64_MAX;
  return data.attempt != nullptr;
}

/// Goes through `kStages`. True if the one that succeeds keeps all memory flow-sensitive.
bool try_stages(Data &data) {
  // With nothing crowded the first two attempts are one, which gets both shares.
  const size_t first = std::ranges::count(given_up(data, Keep::Uncrowded), true) == 0 ? 1 : 0;
  for (size_t stage = first; stage < kStages.size(); ++stage)
    if (try_stage(data, kStages[stage]))
      return stage == first;
  data.cut_cells();
  data.attempt = std::make_unique<Attempt>(
      data, Table<ObjectId, bool>(data.domain.program.objects.size(), true));
  data.attempt->modified.assign(data.flat.contexts.size(), CellSet::Empty);
  data.graph = std::move(data.flat);
  return false;
}

bool takes(const ContextGraph &graph, bool Fallbacks::*fallback) {
  return std::ranges::any_of(graph.contexts,
                             [&](const Context &context) { return context.fallbacks.*fallback; });
}

std::unique_ptr<Data> solve_folded(std::unique_ptr<Data> whole, LocationSet objects) {
  const bool may_unfold = !whole->options.fold_all && !is_hopeless(*whole, kAfterFolding);
  if (!may_unfold)
    whole->flat = {};
  const uint64_t first_work = whole->domain.work;
  auto folded = std::make_unique<Data>(std::move(whole), objects);
  if (!try_stages(*folded) || !may_unfold || takes(folded->graph, &Fallbacks::merged_contexts) ||
      !takes(folded->graph, &Fallbacks::flow_insensitive_memory))
    return folded;
  // Nothing but loads before any outside code is approximated, so the whole may cost little more.
  const uint64_t work = folded->domain.work;
  Data &unfolded = *folded->unfolded;
  unfolded.counts = folded->counts;
  return try_stage(unfolded, kAfterFolding, work + kUnfoldingCost * (work - first_work))
             ? std::move(folded->unfolded)
             : std::move(folded);
}

} // namespace

std::unique_ptr<Data> run_attempts(std::unique_ptr<Data> data) {
  const bool fold_all = data->options.fold_all;
  const LocationSet objects =
      data->counts.budget == 0 && !fold_all
          ? LocationSet::Empty
          : foldable(data->domain, data->pre, data->sharing, fold_all ? 0 : kCrowd);
  if (objects == LocationSet::Empty)
    try_stages(*data);
  else if (fold_all || !try_stage(*data, kBeforeFolding))
    return solve_folded(std::move(data), objects);
  return data;
}

} // namespace lfcpa
