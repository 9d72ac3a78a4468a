#include "report/uses.h"

namespace lfcpa {

std::vector<FunctionId> reached_functions(const Solution &solution) {
  std::vector<FunctionId> result;
  for (FunctionId id : solution.program().functions.ids())
    if (in_source(solution.program().functions[id]) && !solution.contexts(id).empty())
      result.push_back(id);
  return result;
}

std::vector<PointerUse> pointer_uses(const Solution &solution, FunctionId function) {
  std::vector<PointerUse> uses;
  for_each_statement(solution.program(), function, [&](Point point, const Statement &statement) {
    if ((statement.op != Op::Dereference && statement.op != Op::Call) || !solution.reached(point))
      return;
    // Both statements keep their first operand live.
    if (const auto pointees = solution.pointees(point, statement.operands.front()))
      uses.push_back({point, &statement, *pointees});
  });
  return uses;
}

} // namespace lfcpa
