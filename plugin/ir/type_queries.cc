#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

const Member *member_at(const Program &program, const Type &record, int64_t offset) {
  const auto holds = [&](const Member &member) {
    return member.type && member.offset <= offset &&
           offset - member.offset < program.types[member.type].size;
  };
  const auto &members = record.members;
  auto end = std::ranges::upper_bound(members, offset, {}, &Member::offset);
  if (end == members.begin())
    return nullptr;
  const auto begin = std::ranges::lower_bound(members, std::prev(end)->offset, {}, &Member::offset);
  const auto found = std::find_if(begin, end, holds);
  return found == end ? nullptr : &*found;
}

} // namespace

int64_t size_of(const Program &program, TypeId type) {
  return type && program.types[type].size > 0 ? program.types[type].size : kEndless;
}

TypeId target_type(const Program &program, TypeId pointer) {
  if (!is_kind(program, pointer, TypeKind::Pointer))
    return {};
  const TypeId target = program.types[pointer].target;
  return is_kind(program, target, TypeKind::Void) ? TypeId() : target;
}

TypeId element_type(const Program &program, TypeId type) {
  while (is_kind(program, type, TypeKind::Array))
    type = program.types[type].target;
  return type;
}

std::vector<Part> parts_at(const Program &program, TypeId type, int64_t offset) {
  std::vector<Part> parts;
  int64_t start = 0;
  while (type && offset >= start) {
    start += (offset - start) / size_of(program, type) * size_of(program, type);
    parts.push_back({type, start});
    const Type &outer = program.types[type];
    type = {};
    if (outer.kind == TypeKind::Array) {
      type = outer.target;
    } else if (outer.kind == TypeKind::Struct || outer.kind == TypeKind::Union) {
      if (const Member *member = member_at(program, outer, offset - start)) {
        type = member->type;
        start += member->offset;
      }
    }
  }
  return parts;
}

std::vector<TypeId> pointee_types(const Program &program, FunctionId function, Operand pointer) {
  std::vector<TypeId> types;
  if (const RegisterId reg = pointer.reg()) {
    if (const TypeId target = target_type(program, program.functions[function].registers[reg].type))
      types.push_back(target);
  } else if (const ObjectId object = pointer.object()) {
    for (const Part &part : parts_at(program, program.objects[object].type, pointer.value))
      if (part.start == pointer.value)
        types.push_back(part.type);
  }
  return types;
}

Table<TypeId, bool> types_with_pointers(const Program &program) {
  return types_with(program, [](const Type &type) { return type.kind == TypeKind::Pointer; });
}

Table<TypeId, bool> types_with(const Program &program,
                               const std::function<bool(const Type &)> &test) {
  Table<TypeId, std::vector<TypeId>> holders(program.types.size());
  std::vector<TypeId> pending;
  for (TypeId id : program.types.ids()) {
    const Type &type = program.types[id];
    if (test(type))
      pending.push_back(id);
    else if (type.kind == TypeKind::Array && type.target)
      holders[type.target].push_back(id);
    else if (type.kind != TypeKind::Function)
      for (const Member &member : type.members)
        if (member.type)
          holders[member.type].push_back(id);
  }
  Table<TypeId, bool> found(program.types.size());
  while (!pending.empty()) {
    const TypeId id = pending.back();
    pending.pop_back();
    if (!found[id])
      pending.insert(pending.end(), holders[id].begin(), holders[id].end());
    found[id] = true;
  }
  return found;
}

TypeId declared_target(const Program &program, const Register &reg) {
  const TypeId target = target_type(program, reg.type);
  return size_of(program, element_type(program, target)) > 1 ? target : TypeId();
}

bool is_number(const Program &program, const Register &reg) {
  return is_number_type(program, reg.type);
}

} // namespace lfcpa
