#include "ir/aliases.h"

#include "ir/emit.h"

namespace lfcpa {
namespace {

/// Points each alias at the end of its chain. False if there are none.
bool shorten_chains(Program &program) {
  Table<ObjectId, ObjectId> walked_from(program.objects.size());
  bool any = false;
  for (ObjectId first : program.objects.ids()) {
    std::vector<ObjectId> chain;
    ObjectId end = first;
    while (program.objects[end].alias_of && walked_from[end] != first) {
      walked_from[end] = first;
      chain.push_back(end);
      end = program.objects[end].alias_of;
    }
    if (Object &cycle = program.objects[end]; cycle.alias_of) {
      cycle.alias_of = {};
      cycle.defined = cycle.defined && cycle.function;
      std::erase(chain, end);
    }
    for (ObjectId alias : chain)
      program.objects[alias].alias_of = end;
    any = any || !chain.empty();
  }
  return any;
}

} // namespace

void resolve_aliases(Program &program) {
  if (!shorten_chains(program))
    return;
  const auto resolve = [&](ObjectId id) {
    return program.objects[id].alias_of ? program.objects[id].alias_of : id;
  };
  for (Object &object : program.objects) {
    for (Initializer &initializer : object.initializers)
      initializer.target = resolve(initializer.target);
    if (object.alias_of && object.defined) {
      Object &target = program.objects[object.alias_of];
      target.exported |= std::exchange(object.exported, false);
      target.replaceable |= std::exchange(object.replaceable, false);
    }
  }
  for (Function &function : program.functions)
    each_statement(function, [&](Statement &statement) {
      for (Operand &operand : statement.operands)
        if (const ObjectId object = operand.object())
          operand.index = resolve(object).index;
    });
}

} // namespace lfcpa
