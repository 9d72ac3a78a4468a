// The order of the phases; docs/solver.md takes one example through them.
#include "solver/exactness.h"
#include "solver/limits.h"
#include "solver/solution_data.h"
#include "solver/world.h"

#include <algorithm>

namespace lfcpa {
namespace {

using Data = Solution::Data;

uint64_t budget_of(const Data &data) {
  uint64_t budget = limits::kBaseBudget;
  for (FunctionId function : data.pre.reachable())
    budget +=
        limits::kBudgetPerStatement * statement_count(data.domain.program.functions[function]);
  // Sets that cost the pre-analysis this much are too large to follow through contexts.
  budget = std::max(limits::kBaseBudget, budget - std::min(budget, data.domain.work));
  // Half the range, so that sums of work and budget cannot overflow.
  return std::min(data.options.budget.value_or(budget), UINT64_MAX / 2);
}

/// Gives a phase the work that no earlier one has.
void end_phase(Data &data, const char *name) {
  uint64_t work = data.domain.work;
  for (const auto &phase : data.trace.phases)
    work -= phase.second;
  data.trace.phases.emplace_back(name, work);
}

/// Replaces the pre-analysis's graph by that of the value contexts. Throws `OverBudget`.
void solve_flow_sensitively(Data &data, Allowances &allowances) {
  Domain &domain = data.domain;
  Table<ObjectId, bool> given_up = allowances.objects_given_up();
  for (ObjectId id : given_up.ids())
    if (given_up[id])
      data.trace.flow_insensitive.push_back(id);
  Storage &storage = data.storage.emplace(domain, data.pre, data.sharing, data.newest,
                                          std::move(given_up), data.options.keep_facts);
  Extractors extractors(domain, storage, Extractors::Scope::Tracked);
  const Setting setting{domain,          data.pre, data.sharing, data.newest,
                        data.conditions, storage,  extractors,   data.options};
  end_phase(data, "cells");

  CellSet retained = CellSet::Empty;
  data.modified = modified_cells(setting, data.graph);
  {
    Liveness liveness(setting, data.graph, data.modified, Liveness::Mode::PerFunction);
    retained = liveness.outside();
    for (ContextId id : data.graph.contexts.ids()) {
      const FunctionId function = data.graph.contexts[id].function;
      data.plans[function] = std::make_unique<Plan>(setting, liveness, function, id);
    }
  }
  end_phase(data, "liveness");

  data.graph = solve_entry_points(setting, data.plans, allowances, retained);
  mark_consequences(domain, data.pre, data.graph);
  end_phase(data, "points-to");
}

} // namespace

Solution::Data::Data(const Program &program, SolverOptions given)
    : options(std::move(given)), domain(program, options.model), pre(domain, options.budget),
      graph(ContextGraph::flat(program, pre)), sharing(domain, pre, graph),
      newest(domain, pre, graph, sharing), conditions(domain, pre, sharing),
      plans(program.functions.size()), by_function(program.functions.size()),
      copies(program.functions.size()) {}

Solution solve(const Program &program, const SolverOptions &options) {
  auto data = std::make_unique<Data>(program, options);
  Domain &domain = data->domain;
  SolverCounts &counts = data->counts;
  Trace &trace = data->trace;
  end_phase(*data, "pre-analysis");
  counts.pre_analysis_work = domain.work;
  counts.budget = budget_of(*data);

  Allowances allowances(domain, data->pre, data->sharing, data->graph, counts.budget);
  if (counts.budget != 0)
    domain.limit = domain.work + counts.budget;
  try {
    solve_flow_sensitively(*data, allowances);
  } catch (const OverBudget &) {
    end_phase(*data, "abandoned");
    trace.exhausted = true;
    data->plans.clear();
    data->storage.emplace(domain, data->pre, data->sharing, data->newest,
                          Table<ObjectId, bool>(program.objects.size(), true), options.keep_facts);
    data->modified.assign(data->graph.contexts.size(), CellSet::Empty);
  }
  domain.limit = UINT64_MAX;

  counts.work = domain.work - counts.pre_analysis_work;
  counts.contexts = data->graph.contexts.size();
  trace.functions = allowances.spent();
  for (const Trace::Spent &spent : trace.functions)
    counts.contexts_made += spent.contexts;
  domain.sets.for_each_object(domain.sets.merged(),
                              [&](ObjectId id) { trace.merged.push_back(id); });
  trace.puns = data->pre.puns();
  trace.flooded = data->pre.flooded();
  trace.overflowed = data->pre.passed_budget();
  for (FunctionId function : data->pre.reachable())
    if (const FunctionId original = program.functions[function].original)
      data->copies[original].push_back(function);
  for (ContextId id : data->graph.contexts.ids()) {
    const FunctionId function = data->graph.contexts[id].function;
    data->by_function[function].push_back(id);
    if (const FunctionId original = program.functions[function].original)
      data->by_function[original].push_back(id);
  }
  return Solution(std::move(data));
}

} // namespace lfcpa
