#include "reasons/ranking.h"

#include "expressions/watch.h"
#include "reasons/origins.h"
#include "report/uses.h"

#include <algorithm>
#include <map>
#include <set>

namespace lfcpa::cli {
namespace {

bool is_worse(const Tally &a, const Tally &b) {
  return std::pair(a.calls + a.dereferences, a.calls) >
         std::pair(b.calls + b.dereferences, b.calls);
}

std::vector<Tally> merge_alike(const std::vector<Tally> &worst_first) {
  std::vector<Tally> merged;
  std::map<std::tuple<CauseKind, std::string, Position>, size_t> numbers;
  std::set<std::string> exported;
  for (const Tally &tally : worst_first) {
    const Cause &cause = tally.cause;
    const bool symbol = cause.kind == CauseKind::Exported;
    const auto [entry, fresh] =
        numbers.try_emplace({cause.kind, symbol ? "" : cause.subject,
                             cause.subject.empty() ? cause.position : Position()},
                            merged.size());
    if (fresh)
      merged.push_back({cause});
    Tally &sum = merged[entry->second];
    sum.calls += tally.calls;
    sum.dereferences += tally.dereferences;
    if (symbol && exported.insert(cause.subject).second)
      sum.others = exported.size() - 1;
  }
  return merged;
}

} // namespace

std::vector<Tally> rank_causes(const Solution &solution, const Names &names,
                               const std::vector<IndirectCall> &calls) {
  const Program &program = solution.program();
  std::optional<Origins> origins;
  std::map<std::tuple<CauseKind, std::string, Position>, Tally> tallies;
  const auto count = [&](Point at, const Pointees &set, size_t Tally::*counter) {
    if (!set.holds(kUnknown))
      return;
    if (!origins)
      origins.emplace(solution, names);
    const RegisterId reg = statement_at(program, at).operands.front().reg();
    Cause cause{set.approximated ? CauseKind::Fallback : CauseKind::Untraced};
    if (!reg)
      cause = cause_at(program, names, at);
    else if (const Cause *found = origins->cause_of(at.function, reg))
      cause = *found;
    ++(tallies.try_emplace({cause.kind, cause.subject, cause.position}, Tally{cause})
           .first->second.*
       counter);
  };
  for (const IndirectCall &call : calls)
    count(call.point, call.pointees, &Tally::calls);
  for (FunctionId function : reached_functions(solution))
    for (const PointerUse &use : pointer_uses(solution, function))
      if (!use.is_call() && !is_added(*use.statement))
        count(use.point, use.pointees, &Tally::dereferences);
  std::vector<Tally> ranked;
  for (const auto &[key, tally] : tallies)
    ranked.push_back(tally);
  std::ranges::stable_sort(ranked, is_worse);
  ranked = merge_alike(ranked);
  std::ranges::stable_sort(ranked, is_worse);
  return ranked;
}

} // namespace lfcpa::cli
