// The order of the phases, and the budget that they get.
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

} // namespace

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
  if (std::exchange(cells_cut, true))
    return;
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
  data = run_attempts(std::move(data));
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
