#include "ir/aliases.h"

#include "ir/emit.h"

#include <algorithm>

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

/// Computes the address `offset` bytes into any of `referents`.
Operand address_in(const std::vector<Referent> &referents, int64_t offset, Emitter &out) {
  Operands choices;
  for (const auto &[object, offsets] : referents)
    choices.push_back(offsets.exact() ? Operand::address(object, offsets.first + offset)
                                      : out.offset(Operand::address(object, offset), {offsets}));
  return out.any_of(std::move(choices));
}

void rebind_initializers(Object &object, const Bindings &bindings) {
  const auto is_bound = [&](const Initializer &each) { return bindings.contains(each.target); };
  if (std::ranges::none_of(object.initializers, is_bound))
    return;
  for (const Initializer &each : std::exchange(object.initializers, {})) {
    if (!is_bound(each)) {
      object.initializers.push_back(each);
      continue;
    }
    for (const auto &[target, offsets] : bindings.at(each.target))
      object.initializers.push_back(
          {each.offset, each.size, target, each.target_offsets + offsets});
  }
}

void rebind_operands(Program &program, FunctionId function, const Bindings &bindings) {
  // Nothing can come before a φ, so its operands are computed on entry.
  Emitter on_entry(program, function);
  for (Block &block : program.functions[function].blocks) {
    for (Statement &statement : std::exchange(block.statements, {})) {
      Emitter here(program, function, statement.position, statement.origin);
      for (Operand &operand : statement.operands)
        if (const auto found = bindings.find(operand.object()); found != bindings.end())
          operand =
              address_in(found->second, operand.value, statement.op == Op::Phi ? on_entry : here);
      here.flush(block.statements);
      block.statements.push_back(std::move(statement));
    }
  }
  std::vector<Statement> first;
  on_entry.flush(first);
  auto &entry = program.functions[function].blocks.front().statements;
  entry.insert(entry.begin(), first.begin(), first.end());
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

ObjectId aliased(const Program &program, ObjectId id) {
  // The count ends a cycle.
  for (size_t left = program.objects.size(); left > 0 && program.objects[id].alias_of; --left)
    id = program.objects[id].alias_of;
  return id;
}

void rebind(Program &program, const Bindings &bindings) {
  if (bindings.empty())
    return;
  for (Object &object : program.objects)
    rebind_initializers(object, bindings);
  for (FunctionId function : program.functions.ids())
    rebind_operands(program, function, bindings);
}

} // namespace lfcpa
