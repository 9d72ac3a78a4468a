// One attempt: liveness, and then points-to in rounds until the outside world's doings are stable.
#include "solver/solution_data.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// After this many rounds under a budget, the outside world finds the pre-analysis's sets.
constexpr int kMostWorldRounds = 6;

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

} // namespace

Attempt::Attempt(Solution::Data &data, Table<ObjectId, bool> given_up)
    : storage(data.domain, data.pre, data.sharing, data.cells, std::move(given_up)),
      setting{data.domain, data.pre, data.sharing, storage, data.options},
      plans(data.domain.program.functions.size()) {}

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

} // namespace lfcpa
