#include "ir/wrappers/copier.h"

#include "ir/emit.h"

#include <map>

namespace lfcpa {

Copier::Copier(Program &program) : program_(program), locals_(program.functions.size()) {
  for (ObjectId id : program.objects.ids())
    if (const Object &object = program.objects[id];
        object.kind == ObjectKind::Local && object.function)
      locals_[object.function].push_back(id);
}

FunctionId Copier::copy(FunctionId source) {
  const FunctionId id = program_.functions.add(program_.functions[source]);
  locals_.resize(program_.functions.size());
  Function &copy = program_.functions[id];
  if (!copy.original)
    copy.original = source;
  copy.constructor = copy.destructor = -1;
  std::map<ObjectId, ObjectId> locals;
  for (ObjectId local : locals_[source]) {
    locals_[id].push_back(locals[local] = program_.objects.add(program_.objects[local]));
    program_.objects.back().function = id;
  }
  const auto own = [&](ObjectId object) {
    const auto found = locals.find(object);
    return found == locals.end() ? object : found->second;
  };
  for (Variable &variable : copy.variables)
    variable.object = own(variable.object);
  each_statement(copy, [&](Statement &statement) {
    for (Operand &operand : statement.operands)
      if (operand.object())
        operand.index = own(operand.object()).index;
  });
  return id;
}

} // namespace lfcpa
