#include "report/probe.h"

namespace lfcpa {

std::string probe_note(const Solution &solution, const Names &names, Point probe) {
  const Statement &statement = statement_at(solution.program(), probe);
  // A probe keeps its arguments live, so only a call with too few of them has no answer.
  const auto argument = [&](size_t index) {
    return index < statement.operands.size() ? statement.operands[index]
                                             : Operand::address(kUnknown);
  };
  const std::optional<Pointees> first = solution.pointees(probe, argument(0));
  bool approximated = first && first->approximated;
  std::string answer;
  if (statement.op == Op::Alias) {
    const AliasResult result =
        solution.alias(probe, argument(0), argument(1)).value_or(AliasResult::May);
    const std::optional<Pointees> second = solution.pointees(probe, argument(1));
    // More precision could only turn a `may` into one of the others.
    approximated = result == AliasResult::May && (approximated || (second && second->approximated));
    answer = result == AliasResult::No     ? "no alias"
             : result == AliasResult::Must ? "must alias"
                                           : "may alias";
  } else {
    answer = first ? names.set(first->locations, statement.type) : "{unknown}";
  }
  return "lfcpa: " + answer + (approximated ? " (approximated)" : "");
}

} // namespace lfcpa
