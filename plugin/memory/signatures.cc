#include "memory/signatures.h"

#include "ir/emit.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// `void *`, `char *` and a pointer to a struct that is only declared can stand for any pointer.
bool is_opaque(const Program &program, TypeId pointer) {
  const TypeId target = target_type(program, pointer);
  const int64_t size = size_of(program, target);
  return size == 1 || (size >= kEndless && !is_kind(program, target, TypeKind::Function));
}

bool passes(const Program &program, Leaves &leaves, TypeId given, TypeId taken) {
  const Type &a = program.types[given];
  const Type &b = program.types[taken];
  if (a.kind == TypeKind::Pointer && b.kind == TypeKind::Pointer) {
    if (is_opaque(program, given) || is_opaque(program, taken) || leaves.compatible(given, taken))
      return true;
    // A pointer to a struct is one to its first member.
    const auto starts_with = [&](TypeId whole, TypeId first) {
      return !leaves.of(whole).empty() &&
             leaves.compatible(leaves[leaves.of(whole).front().leaf].scalar, first);
    };
    // Two structs that start alike can be views of one object.
    return starts_with(a.target, b.target) || starts_with(b.target, a.target) ||
           is_kind(program, a.target, TypeKind::Union) ||
           is_kind(program, b.target, TypeKind::Union);
  }
  // A number travels in a `void *`, and a pointer in an integer of its size.
  if (a.kind == TypeKind::Pointer || b.kind == TypeKind::Pointer) {
    const Type &other = a.kind == TypeKind::Pointer ? b : a;
    return other.kind != TypeKind::Float &&
           (other.size == program.pointer_size ||
            !target_type(program, a.kind == TypeKind::Pointer ? given : taken));
  }
  return a.kind == b.kind ? a.kind == TypeKind::Integer || a.size == b.size
                          : a.kind != TypeKind::Float && b.kind != TypeKind::Float;
}

/// Whether a function does anything with a parameter from that lane on.
bool uses_lanes_from(const Function &function, size_t lane) {
  const std::span rest =
      std::span(function.parameters).subspan(std::min(lane, function.parameters.size()));
  bool used = false;
  if (!rest.empty())
    each_statement(function, [&](const Statement &statement) {
      for (Operand operand : statement.operands)
        used = used || (operand.reg() && std::ranges::count(rest, operand.reg()) != 0);
    });
  return used;
}

} // namespace

bool fits(const Program &program, Leaves &leaves, const Statement &call, ObjectId callee) {
  const Object &object = program.objects[callee];
  if (!is_kind(program, call.type, TypeKind::Function) ||
      !is_kind(program, object.type, TypeKind::Function))
    return true;
  const Type &given = program.types[call.type];
  const Type &taken = program.types[object.type];
  if (taken.members.size() > given.members.size() && object.function &&
      uses_lanes_from(program.functions[object.function], call.operands.size() - 1))
    return false;
  // A struct that is passed by value can arrive as its members.
  const auto is_struct = [&](const Member &each) {
    return is_kind(program, each.type, TypeKind::Struct);
  };
  if (taken.members.size() != given.members.size() &&
      std::ranges::any_of(given.members, is_struct) !=
          std::ranges::any_of(taken.members, is_struct))
    return true;
  // A method is entered with the `this` of any of its class's bases, and a thunk adjusts results.
  const bool method = object.name.find("::") != std::string::npos;
  for (size_t i = method ? 1 : 0; i < std::min(given.members.size(), taken.members.size()); ++i)
    if (!passes(program, leaves, given.members[i].type, taken.members[i].type))
      return false;
  if (method || call.results.empty() || !given.target || !taken.target)
    return true;
  return is_kind(program, taken.target, TypeKind::Void)
             ? !is_kind(program, given.target, TypeKind::Pointer) ||
                   is_opaque(program, given.target)
             : passes(program, leaves, taken.target, given.target);
}

} // namespace lfcpa
