#include "solver/policy.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// How many contexts a function may have made once its own component of the call graph, or the
/// whole program, has taken this percentage of the work that is still left. So the costliest
/// functions go first, and a component that explodes leaves work for the ones after it.
struct MergeRule {
  uint64_t own;
  uint64_t all;
  uint32_t most_contexts;
};
constexpr std::array<MergeRule, 3> kMergeRules{{{25, 150, 512}, {40, 250, 64}, {100, 500, 8}}};

/// A recursive component's allowance: this much and so much for each statement, or this fraction of
/// the round's work if that is more. Past it, a function keeps this many contexts at most.
constexpr uint64_t kBaseAllowance = 2'000'000;
constexpr uint64_t kAllowancePerStatement = 400;
constexpr uint64_t kAllowanceFraction = 32;
constexpr uint32_t kFewContexts = 8;
/// Components that defer have a fair chance to end, so they share a larger allowance first.
constexpr uint64_t kDeferringAllowance = 20'000'000;

} // namespace

Policy::Policy(const Domain &domain, const PreAnalysis &pre, const Sharing &sharing,
               size_t most_merged)
    : domain_(domain), sharing_(sharing), merges_left_(most_merged),
      components_(pre.reachable().size()), merged_(domain.program.functions.size()) {
  for (FunctionId function : pre.reachable())
    of(function).statements += pre.shape(function).accesses.size();
}

void Policy::begin_round(uint64_t target) {
  first_work_ = domain_.work;
  target_ = std::max(target, first_work_);
  deferring_work_ = 0;
  made_.assign(merged_.size(), 0);
  for (Component &component : components_)
    component.work = 0;
}

void Policy::count_work(FunctionId function, uint64_t work) {
  of(function).work += work;
  deferring_work_ += defers(function) ? work : 0;
}

bool Policy::merges(FunctionId function) const {
  if (merged_[function] || target_ == UINT64_MAX)
    return merged_[function];
  const Component &own = of(function);
  const uint64_t share = target_ - first_work_;
  if (own.defers && deferring_work_ < std::min(kDeferringAllowance, share / 4 * 3))
    return false;
  if (sharing_.functions[function].recursive && made_[function] >= kFewContexts &&
      own.work > std::max(kBaseAllowance + kAllowancePerStatement * own.statements,
                          share / kAllowanceFraction))
    return true;
  const uint64_t left = target_ - std::min(target_, domain_.work);
  const uint64_t all = domain_.work - first_work_ - deferring_work_;
  return std::any_of(kMergeRules.begin(), kMergeRules.end(), [&](const MergeRule &rule) {
    return made_[function] >= rule.most_contexts &&
           (own.work / rule.own >= left / 100 || all / rule.all >= left / 100);
  });
}

void Policy::merge(FunctionId function) {
  if (!merged_[function] && merges_left_-- == 0)
    throw OverBudget();
  merged_[function] = true;
  stop_deferring(function);
}

void Policy::stop_deferring(FunctionId function) {
  of(function).may_defer = of(function).defers = false;
}

} // namespace lfcpa
