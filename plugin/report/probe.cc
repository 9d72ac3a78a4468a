#include "report/probe.h"

#include <set>

namespace lfcpa {
namespace {

/// A probe declared without a prototype can be called with too few arguments.
Operand argument(const Statement &probe, size_t index) {
  return index < probe.operands.size() ? probe.operands[index] : Operand::address(kUnknown);
}

std::string show(const Solution &solution, const Names &names, std::span<const Point> copies) {
  std::set<std::string> members;
  for (Point point : copies) {
    const Statement &probe = statement_at(solution.program(), point);
    const std::optional<Pointees> set = solution.pointees(point, argument(probe, 0));
    if (!set) {
      // A probe keeps its argument live wherever control comes. Should it not, err on the safe
      // side.
      if (solution.reached(point))
        members.insert(names.object(kUnknown));
      continue;
    }
    for (NamedLocation &member : names.members(set->locations, probe.type))
      members.insert(std::move(member.name));
  }
  std::string text;
  for (const std::string &member : members)
    text += (text.empty() ? "" : ", ") + member;
  return "{" + text + "}";
}

std::string alias(const Solution &solution, std::span<const Point> copies) {
  std::optional<AliasResult> result;
  for (Point point : copies) {
    if (!solution.reached(point))
      continue;
    const Statement &probe = statement_at(solution.program(), point);
    const AliasResult own =
        solution.alias(point, argument(probe, 0), argument(probe, 1)).value_or(AliasResult::May);
    result = !result || result == own ? own : AliasResult::May;
  }
  if (result == AliasResult::May)
    return "may alias";
  return result == AliasResult::Must ? "must alias" : "no alias";
}

} // namespace

std::string probe_note(const Solution &solution, const Names &names, Point probe) {
  return probe_note(solution, names, {&probe, 1});
}

std::string probe_note(const Solution &solution, const Names &names,
                       std::span<const Point> copies) {
  const bool compares =
      !copies.empty() && statement_at(solution.program(), copies.front()).op == Op::Alias;
  return "lfcpa: " + (compares ? alias(solution, copies) : show(solution, names, copies));
}

} // namespace lfcpa
