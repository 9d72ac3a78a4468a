#include "ir/library/fields.h"

#include "ir/type_queries.h"

namespace lfcpa {
namespace {

/// More than any struct of the C library needs. It also ends a damaged type that contains itself.
constexpr size_t kMaxVisits = 256;

} // namespace

Fields::Fields(const Program &program)
    : program_(program), holds_pointer_(types_with_pointers(program)) {}

std::vector<Field> Fields::of(TypeId type) const {
  std::vector<Field> fields;
  size_t visits = 0;
  if (size_of(program_, type) >= kEndless || !add(type, {}, visits, fields))
    fields.clear();
  return fields;
}

bool Fields::add(TypeId id, const Offsets &at, size_t &visits, std::vector<Field> &fields) const {
  const int64_t size = size_of(program_, id);
  if (++visits > kMaxVisits)
    return false;
  if (size >= kEndless)
    return !holds_pointer(id);
  const Type &type = program_.types[id];
  if (type.kind == TypeKind::Pointer || !holds_pointer(id)) {
    fields.push_back({at, size, holds_pointer(id) ? id : TypeId()});
    return true;
  }
  if (type.kind == TypeKind::Array) {
    const int64_t element = size_of(program_, type.target);
    return add(type.target, at + Offsets::elements(element, size / element), visits, fields);
  }
  for (const Member &member : type.members)
    if (!add(member.type, at + Offsets::at(member.offset), visits, fields))
      return false;
  return true;
}

} // namespace lfcpa
