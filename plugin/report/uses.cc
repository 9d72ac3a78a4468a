#include "report/uses.h"

#include <array>

namespace lfcpa {
namespace {

/// Not inline assembly, and not the call by which a model runs its callbacks.
bool is_source_call(const Program &program, const Statement &statement) {
  if (statement.op != Op::Call)
    return is_library_call(program, statement);
  const ObjectId callee = statement.operands.front().object();
  if (!callee)
    return true;
  const Object &object = program.objects[callee];
  return object.kind == ObjectKind::Function &&
         !(object.function && program.functions[object.function].synthetic);
}

} // namespace

bool is_library_call(const Program &program, const Statement &statement) {
  if (statement.op != Op::Use || statement.operands.empty() || !statement.operands[0].object())
    return false;
  return program.objects[statement.operands[0].object()].kind == ObjectKind::Function;
}

bool ends_scope(const Statement &statement) {
  return statement.op == Op::Store &&
         (statement.operands.size() < 2 || statement.operands[1].object() == kUninitialized);
}

const char *kind_name(ObjectKind kind) {
  static constexpr std::array names{"special", "global", "local", "heap", "string", "function"};
  return names.at(static_cast<size_t>(kind));
}

std::vector<std::string> describe(const Fallbacks &fallbacks) {
  std::vector<std::string> words;
  if (fallbacks.merged_contexts)
    words.emplace_back("contexts merged");
  if (fallbacks.flow_insensitive_memory)
    words.emplace_back("reads flow-insensitive memory");
  if (fallbacks.pre_analysis)
    words.emplace_back("sets from the pre-analysis");
  if (words.empty() && fallbacks.after_approximation)
    words.emplace_back("follows an approximation elsewhere");
  return words;
}

std::vector<FunctionId> reached_functions(const Solution &solution) {
  std::vector<FunctionId> result;
  for (FunctionId id : solution.program().functions.ids())
    if (in_source(solution.program().functions[id]) && !solution.contexts(id).empty())
      result.push_back(id);
  return result;
}

std::vector<FunctionId> unreached_functions(const Solution &solution) {
  const Program &program = solution.program();
  std::vector<FunctionId> result;
  for (FunctionId id : program.functions.ids())
    if (const Function &function = program.functions[id];
        in_source(function) && solution.contexts(id).empty() &&
        !program.objects[function.object].name.starts_with("__lfcpa_"))
      result.push_back(id);
  return result;
}

std::vector<PointerUse> pointer_uses(const Solution &solution, FunctionId function) {
  std::vector<PointerUse> uses;
  for_each_statement(solution.program(), function, [&](Point point, const Statement &statement) {
    if ((statement.op != Op::Dereference && !is_source_call(solution.program(), statement)) ||
        !solution.reached(point))
      return;
    // These statements keep their first operand live.
    if (const auto pointees = solution.pointees(point, statement.operands.front()))
      uses.push_back({point, &statement, *pointees});
  });
  return uses;
}

} // namespace lfcpa
