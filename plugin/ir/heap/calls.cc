#include "ir/heap/calls.h"

#include "ir/emit.h"
#include "ir/graph.h"

#include <algorithm>

namespace lfcpa {

boost::container::small_vector<FunctionId, 1> known_callees(const Program &program,
                                                            const Statement &call) {
  boost::container::small_vector<FunctionId, 1> callees;
  if (call.op != Op::Call)
    return callees;
  if (const ObjectId named = call.operands[0].object()) {
    if (const FunctionId body = body_called(program, call, named))
      callees.push_back(body);
  } else if (call.redirects) {
    for (const Redirect &redirect : program.redirects[call.redirects])
      callees.push_back(redirect.to);
  }
  return callees;
}

void redirect(Program &program, Statement &call, const std::map<FunctionId, FunctionId> &copies) {
  std::vector<Redirect> redirects;
  bool changed = false;
  for (FunctionId callee : known_callees(program, call)) {
    const auto copy = copies.find(callee);
    const FunctionId original = program.functions[callee].original;
    changed |= copy != copies.end();
    redirects.push_back(
        {original ? original : callee, copy != copies.end() ? copy->second : callee});
  }
  if (changed)
    call.redirects = program.redirects.add(std::move(redirects));
}

CallOrder::CallOrder(const Program &program) : recursive(program.functions.size()) {
  Graph graph(program.functions.size());
  for (FunctionId id : program.functions.ids())
    each_statement(program.functions[id], [&](const Statement &call) {
      for (FunctionId callee : known_callees(program, call))
        graph[id.index].push_back(callee.index);
    });
  for (const auto &members : strong_components(graph).members)
    for (uint32_t member : members) {
      callees_first.emplace_back(member);
      recursive[FunctionId(member)] =
          members.size() > 1 || std::ranges::count(graph[member], member) != 0;
    }
}

Table<FunctionId, bool> possibly_reached(const Program &program) {
  const auto functions = static_cast<uint32_t>(program.functions.size());
  std::vector<bool> seen(functions + program.objects.size());
  std::vector<uint32_t> pending;
  const auto visit = [&](uint32_t node) {
    if (!seen[node]) {
      seen[node] = true;
      pending.push_back(node);
    }
  };
  const auto visit_statement = [&](const Statement &statement) {
    for (FunctionId callee : known_callees(program, statement))
      visit(callee.index);
    for (size_t i = statement.op == Op::Call ? 1 : 0; i < statement.operands.size(); ++i)
      if (const ObjectId object = statement.operands[i].object())
        visit(functions + object.index);
  };
  if (program.start)
    visit(program.start.index);
  for (ObjectId id : program.objects.ids())
    if (program.objects[id].exported)
      visit(functions + id.index);
  while (!pending.empty()) {
    const uint32_t node = pending.back();
    pending.pop_back();
    if (node < functions) {
      each_statement(program.functions[FunctionId(node)], visit_statement);
      continue;
    }
    const Object &object = program.objects[ObjectId(node - functions)];
    if (object.kind == ObjectKind::Function && object.function)
      visit(object.function.index);
    for (const Initializer &initializer : object.initializers)
      visit(functions + initializer.target.index);
  }
  return {seen.begin(), seen.begin() + functions};
}

} // namespace lfcpa
