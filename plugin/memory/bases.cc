#include "memory/bases.h"

#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {

bool is_base(const Program &program, const Location &address, TypeId type) {
  const Object &object = program.objects[address.object];
  if (!object.firm || !address.offsets.exact())
    return false;
  const std::vector<Part> parts = parts_at(program, object.type, address.offsets.first);
  for (size_t i = 1; i < parts.size(); ++i) {
    const Type &outer = program.types[parts[i - 1].type];
    if (outer.kind == TypeKind::Union)
      return false;
    if (outer.kind == TypeKind::Struct && parts[i].start == address.offsets.first &&
        program.types[parts[i].type].name == program.types[type].name)
      return std::ranges::any_of(outer.members, [&](const Member &member) {
        return member.type == parts[i].type && member.name.empty() &&
               parts[i - 1].start + member.offset == parts[i].start;
      });
  }
  return false;
}

} // namespace lfcpa
