#include "gcc/writeback/containment.h"

namespace lfcpa::writeback {
namespace {

/// Both return false if control can go anywhere else than to the callees that they add.
bool list_callees(const Solution &solution, Point call, std::vector<FunctionId> &callees) {
  const Program &program = solution.program();
  const auto targets = solution.pointees(call, statement_at(program, call).operands[0]);
  if (!targets)
    return !solution.reached(call);
  for (const Location &target : targets->locations) {
    if (target.object == kNull || target.object == kUninitialized)
      continue;
    const Object &object = program.objects[target.object];
    if (object.kind != ObjectKind::Function || !object.function || object.replaceable)
      return false;
    callees.push_back(object.function);
  }
  return true;
}

bool list_callees(const Translation &translation, const Solution &solution, FunctionId id,
                  std::vector<FunctionId> &callees) {
  if (id.index >= translation.functions.size())
    return false;
  const std::vector<gimple *> &statements = translation.functions[id].statements;
  std::vector<bool> followed(statements.size());
  bool listed = true;
  for_each_statement(translation.program, id, [&](Point at, const Statement &statement) {
    if (statement.op != Op::Call)
      return;
    listed &= list_callees(solution, at, callees);
    if (statement.origin < followed.size())
      followed[statement.origin] = true;
  });
  for (size_t origin = 1; origin < statements.size(); ++origin) {
    const auto *call = dyn_cast<gcall *>(statements[origin]);
    if (is_a<gasm *>(statements[origin]) || (call && !followed[origin] && !self_contained(call)))
      return false;
  }
  return listed;
}

} // namespace

bool self_contained(const gcall *call) {
  if (gimple_call_flags(call) & ECF_CONST)
    return true;
  if (!gimple_call_builtin_p(call, BUILT_IN_NORMAL))
    return false;
  const built_in_function code = DECL_FUNCTION_CODE(gimple_call_fndecl(call));
  return code == BUILT_IN_MEMCPY || code == BUILT_IN_MEMMOVE || code == BUILT_IN_MEMSET;
}

Containment::Containment(const Translation &translation, const Solution &solution)
    : solution_(&solution), leaves_(translation.program.functions.size()) {
  const auto &functions = translation.program.functions;
  Table<FunctionId, std::vector<FunctionId>> callers(functions.size());
  std::vector<FunctionId> work;
  for (FunctionId id : functions.ids()) {
    if (functions[id].original)
      continue;
    std::vector<FunctionId> callees;
    if (!list_callees(translation, solution, id, callees)) {
      leaves_[id] = true;
      work.push_back(id);
    }
    for (FunctionId callee : callees)
      callers[callee].push_back(id);
  }
  while (!work.empty()) {
    const FunctionId id = work.back();
    work.pop_back();
    for (FunctionId caller : callers[id])
      if (!std::exchange(leaves_[caller], true))
        work.push_back(caller);
  }
}

bool Containment::contained(Point call) const {
  std::vector<FunctionId> callees;
  return list_callees(*solution_, call, callees) && !callees.empty() &&
         std::ranges::none_of(callees, [&](FunctionId id) { return leaves_[id]; });
}

} // namespace lfcpa::writeback
