#include "report/signatures.h"

#include "report/uses.h"

namespace lfcpa {
namespace {

/// The objects that an initializer or a statement of the source names, other than to call them.
Table<ObjectId, bool> addresses_taken(const Program &program) {
  Table<ObjectId, bool> taken(program.objects.size());
  for (const Object &object : program.objects)
    for (const Initializer &initializer : object.initializers)
      taken[initializer.target] = true;
  for (FunctionId function : program.functions.ids())
    if (in_source(program.functions[function]))
      for_each_statement(program, function, [&](Point, const Statement &statement) {
        const bool calls = statement.op == Op::Call || is_library_call(program, statement);
        for (size_t index = calls ? 1 : 0; index < statement.operands.size(); ++index)
          if (const ObjectId object = statement.operands[index].object())
            taken[object] = true;
      });
  return taken;
}

} // namespace

SignatureMatching::SignatureMatching(const Program &program) : program_(program) {
  const Table<ObjectId, bool> taken = addresses_taken(program);
  for (ObjectId id : program.objects.ids())
    if (const Object &object = program.objects[id];
        taken[id] && object.kind == ObjectKind::Function && object.type)
      ++functions_[class_of(object.type)];
}

uint64_t SignatureMatching::matches(TypeId called) { return functions_[class_of(called)]; }

uint32_t SignatureMatching::class_of(TypeId type) {
  // Only a damaged file has a type that contains itself other than through a struct. It ends here.
  if (const auto [known, fresh] = classes_.try_emplace(type, TypeId::kNone); !fresh || !type)
    return known->second;
  const Type &whole = program_.types[type];
  std::vector<int64_t> shape{static_cast<int64_t>(whole.kind)};
  if (whole.kind == TypeKind::Struct || whole.kind == TypeKind::Union) {
    shape.push_back(whole.name.empty() ? type.index : TypeId::kNone);
  } else {
    shape.push_back(whole.size);
    shape.push_back(class_of(whole.target));
    for (const Member &parameter : whole.members)
      shape.push_back(class_of(parameter.type));
  }
  return classes_[type] = shapes_.try_emplace({whole.name, shape}, shapes_.size()).first->second;
}

} // namespace lfcpa
