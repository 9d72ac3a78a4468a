// The order of the phases, and the fallbacks that keep them within the budget.
//
// The pre-analysis runs first. Then come attempts at liveness and points-to, each with a share of
// the budget. A program that can be folded gets one short attempt as it is, and is folded if that
// fails. An attempt first merges the contexts of the functions that have most; if it still passes
// its share, the next attempt gives up flow-sensitivity for more of memory. When none is left, the
// answers are the pre-analysis's.
#include "solver/solution_data.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// The default budget: this much, and so much for each statement of a reachable function.
constexpr uint64_t kBaseBudget = 40'000'000;
constexpr uint64_t kBudgetPerStatement = 800;
/// The pre-analysis has a budget of its own, which a small `budget` does not lower: its fallback
/// brings `unknown` into a closed program.
constexpr uint64_t kBasePreBudget = 50'000'000;
constexpr uint64_t kPreBudgetPerStatement = 400;
/// After this many rounds under a budget, the outside world finds the pre-analysis's sets.
constexpr int kMostWorldRounds = 6;

constexpr uint64_t kLongestTangle = 256;
/// An object is crowded if it can point to more objects than this: to be given up, writable ones.
constexpr uint32_t kCrowd = 16;
/// Beyond an eighth of the functions, and this many, it is better to give up memory than contexts.
constexpr size_t kFewFunctions = 32;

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
constexpr std::array<Stage, 4> kStages{{{Keep::Everything, Merge::Few, 60, 200},
                                        {Keep::Uncrowded, Merge::Few, 85, 200},
                                        {Keep::Private, Merge::Any, 95, 1, 400},
                                        {Keep::Private, Merge::Any, 100, 0, 0, 0, 32}}};

/// The calls within the worst recursive component, times its functions: in the worst case each
/// function's results grow once for each of them.
uint64_t tangle(const Solution::Data &data) {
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

uint64_t statement_count(const Function &function) {
  uint64_t count = 0;
  for (const Block &block : function.blocks)
    count += block.statements.size() + 1;
  return count;
}

uint64_t pre_budget(const Program &program, const SolverOptions &options) {
  if (options.budget == 0)
    return 0;
  uint64_t budget = kBasePreBudget;
  for (const Function &function : program.functions)
    budget += kPreBudgetPerStatement * statement_count(function);
  return std::max(budget, options.budget.value_or(0));
}

uint64_t default_budget(const Solution::Data &data) {
  uint64_t budget = kBaseBudget;
  for (FunctionId function : data.pre.reachable())
    budget += kBudgetPerStatement * statement_count(data.domain.program.functions[function]);
  return budget;
}

Table<ObjectId, bool> given_up(Solution::Data &data, Keep keep) {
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

World make_world(Solution::Data &data, CellSet live, State left_by_entries) {
  Domain &domain = data.domain;
  States &states = domain.states;
  Storage &storage = data.attempt->storage;
  const Held unknown{domain.unknown, false};
  // An entry point can name a heap or local object from before its call only if it is retained.
  const CellSet lasting = storage.tracked_where([&](ObjectId id) {
    return data.pre.escaped(id) && (domain.program.objects[id].kind == ObjectKind::Global ||
                                    data.sharing.objects[id].retained);
  });
  World world{.live = live};
  world.effect = states.then(states.assign(storage.escaped(), unknown), left_by_entries);
  world.effect = states.then(world.effect, states.assign(storage.witness(), {.killed = true}));
  world.at_entry = states.then(states.assign(lasting, unknown), left_by_entries);
  const auto early = [&](ObjectId id) { return data.sharing.objects[id].written_early; };
  world.at_start = data.sharing.entered_early
                       ? world.at_entry
                       : states.assign(storage.tracked_where(early), unknown);
  return world;
}

Solved solve_contexts(Solution::Data &data, const World &world, Policy &policy) {
  // The outside world may need further rounds, so this one must leave work for them.
  const Domain &domain = data.domain;
  uint64_t target = domain.limit;
  if (target != UINT64_MAX && world.live != CellSet::Empty)
    target -= (target - std::min(target, domain.work)) / 4;
  policy.begin_round(target);
  PointsTo points_to(data.attempt->setting, data.attempt->plans, world, policy);
  try {
    return points_to.solve();
  } catch (const OverBudget &) {
    throw;
  } catch (const std::exception &error) {
    const Program &program = data.domain.program;
    const FunctionId function = points_to.current();
    if (!function || !program.functions[function].object)
      throw;
    throw std::runtime_error(std::string(error.what()) + ", in " +
                             program.objects[program.functions[function].object].name);
  }
}

/// Throws `OverBudget` if it passes `Domain::limit`.
void run_attempt(Solution::Data &data, size_t most_merged) {
  Attempt &attempt = *data.attempt;
  States &states = data.domain.states;
  attempt.modified = modified_cells(attempt.setting, data.flat);
  CellSet outside_live = CellSet::Empty;
  {
    Liveness liveness(attempt.setting, data.flat, attempt.modified, Liveness::Mode::PerFunction);
    outside_live = liveness.outside();
    for (ContextId id : data.flat.contexts.ids()) {
      const FunctionId function = data.flat.contexts[id].function;
      attempt.plans[function] = std::make_unique<Plan>(attempt.setting, liveness, function, id);
    }
  }

  // What the entry points do is part of what each call of the outside world does, theirs too.
  State by_entries = State::Unchanged;
  Policy policy(data.domain, data.pre, data.sharing, most_merged);
  for (FunctionId function : data.pre.reachable())
    if (attempt.plans[function]->has_wide_call)
      policy.merge(function);
  for (int round = 1;; ++round) {
    Solved solved = solve_contexts(data, make_world(data, outside_live, by_entries), policy);
    data.counts.contexts_made += solved.contexts_made;
    const State next = states.join(by_entries, solved.left_by_entries);
    for (FunctionId function : solved.incomplete)
      policy.stop_deferring(function);
    if (solved.incomplete.empty() &&
        (next == by_entries || (round > kMostWorldRounds && data.counts.budget != 0))) {
      data.graph = std::move(solved.graph);
      return;
    }
    by_entries = next;
    if (round == kMostWorldRounds && data.counts.budget != 0)
      by_entries = states.tabulate(outside_live, [&](CellId cell) {
        return Held{data.domain.sets.join(data.pre.contents(data.cells[cell].region),
                                          data.domain.approximated)};
      });
  }
}

/// Whether the attempt gave `data.graph`.
bool try_stage(Solution::Data &data, const Stage &stage) {
  Domain &domain = data.domain;
  if (const uint64_t budget = data.counts.budget) {
    const uint64_t share = budget / 100 * stage.until + budget % 100 * stage.until / 100;
    uint64_t least = tangle(data) * stage.tangle_work;
    for (const Context &context : data.flat.contexts)
      least += context.callees.size() * stage.edge_work +
               data.pre.shape(context.function).accesses.size() * stage.statement_work;
    if (least > share)
      return false;
    domain.limit = data.counts.pre_analysis_work + share;
  }
  const size_t functions = data.pre.reachable().size();
  const size_t most_merged = stage.merge == Merge::None  ? 0
                             : stage.merge == Merge::Few ? std::max(functions / 8, kFewFunctions)
                                                         : functions;
  if (!data.attempt)
    data.cut_cells();
  data.attempt = std::make_unique<Attempt>(data, given_up(data, stage.keep));
  data.attempt->setting.widest_call = stage.widest_call;
  bool solved = true;
  try {
    run_attempt(data, most_merged);
  } catch (const OverBudget &) {
    solved = false;
  }
  domain.limit = UINT64_MAX;
  return solved;
}

void run_attempts(std::unique_ptr<Solution::Data> &all) {
  const bool fold_all = all->options.fold_all;
  const LocationSet folded =
      all->counts.budget == 0 && !fold_all
          ? LocationSet::Empty
          : foldable(all->domain, all->pre, all->sharing, fold_all ? 0 : kCrowd);
  if (folded != LocationSet::Empty) {
    if (!fold_all && try_stage(*all, kBeforeFolding))
      return;
    all->attempt.reset();
    all->flat = {};
    all = std::make_unique<Solution::Data>(std::move(all), folded);
  }
  Solution::Data &data = *all;
  // With nothing crowded the first two attempts are one, which gets both shares.
  const bool crowded = std::ranges::count(given_up(data, Keep::Uncrowded), true) != 0;
  for (const Stage &stage : std::span(kStages).subspan(crowded ? 0 : 1))
    if (try_stage(data, stage))
      return;
  if (!data.attempt)
    data.cut_cells();
  data.attempt = std::make_unique<Attempt>(
      data, Table<ObjectId, bool>(data.domain.program.objects.size(), true));
  data.attempt->modified.assign(data.flat.contexts.size(), CellSet::Empty);
  data.graph = std::move(data.flat);
}

} // namespace

Attempt::Attempt(Solution::Data &data, Table<ObjectId, bool> given_up)
    : storage(data.domain, data.pre, data.sharing, data.cells, std::move(given_up)),
      setting{data.domain, data.pre, data.sharing, storage, data.options},
      plans(data.domain.program.functions.size()) {}

Solution::Data::Data(const Program &program, SolverOptions given)
    : options(std::move(given)), own_domain(std::make_unique<Domain>(program, options.model)),
      domain(*own_domain), pre(domain, pre_budget(program, options)),
      flat(ContextGraph::flat(program, pre)), sharing(domain, pre, flat), cells(domain.model),
      by_function(program.functions.size()), copies(program.functions.size()) {
  for (FunctionId function : pre.reachable())
    if (const FunctionId original = program.functions[function].original)
      copies[original].push_back(function);
}

Solution::Data::Data(std::unique_ptr<Data> whole, LocationSet folded)
    : options(whole->options), unfolded(std::move(whole)), domain(unfolded->domain),
      counts(unfolded->counts), pre(unfolded->pre, folded),
      flat(ContextGraph::flat(domain.program, pre)), sharing(domain, pre, flat),
      cells(domain.model), by_function(unfolded->by_function), copies(unfolded->copies) {}

void Solution::Data::cut_cells() {
  for (ObjectId object : domain.program.objects.ids()) {
    const auto [reads, writes] = pre.accessed(object);
    cells.add(object, reads, writes, sharing.objects[object].one_cell);
  }
  const std::array witness{Region{{kUnknown, {}}, kEndless}};
  if (unfolded)
    cells.add(kUnknown, witness, witness, true);
}

Solution solve(const Program &program, const SolverOptions &options) {
  auto data = std::make_unique<Solution::Data>(program, options);
  data->counts.pre_analysis_work = data->domain.work;
  // Half the range, so that sums of work and budget cannot overflow.
  data->counts.budget = std::min(options.budget.value_or(default_budget(*data)), UINT64_MAX / 2);
  run_attempts(data);
  SolverCounts &counts = data->counts;
  counts.work = data->domain.work - counts.pre_analysis_work;
  counts.folded = data->domain.sets.object_count(data->pre.folded());
  counts.contexts = data->graph.contexts.size();
  data->flat = {};
  for (ContextId id : data->graph.contexts.ids()) {
    const FunctionId function = data->graph.contexts[id].function;
    data->by_function[function].push_back(id);
    if (const FunctionId original = program.functions[function].original)
      data->by_function[original].push_back(id);
  }
  return Solution(std::move(data));
}

} // namespace lfcpa
