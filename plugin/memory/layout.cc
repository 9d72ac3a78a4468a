#include "memory/layout.h"

#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

ByteRange bytes_of(int64_t begin, int64_t size) {
  return {begin, std::min(begin + size, kEndless)};
}

/// The member at or before `offset`; of several at one offset (empty bases), the largest.
const Member *member_at(const Program &program, const Type &type, int64_t offset) {
  auto next = std::upper_bound(type.members.begin(), type.members.end(), offset,
                               [](int64_t at, const Member &member) { return at < member.offset; });
  const Member *best = nullptr;
  while (next != type.members.begin() && (best == nullptr || next[-1].offset == best->offset)) {
    --next;
    if (next->type &&
        (best == nullptr || program.types[next->type].size > program.types[best->type].size))
      best = &*next;
  }
  return best;
}

/// An array, or a union with one among its members, such as the short buffer of `std::string`.
bool is_array_like(const Program &program, const Type &type) {
  const auto is_array = [&](const Member &member) {
    return is_kind(program, member.type, TypeKind::Array);
  };
  return type.kind == TypeKind::Array ||
         (type.kind == TypeKind::Union && std::ranges::any_of(type.members, is_array));
}

} // namespace

Layout::Layout(const Program &program)
    : program_(program), holds_pointer_(types_with_pointers(program)) {
  packs_pointer_ = types_with(program, [&](const Type &type) {
    return std::any_of(type.members.begin(), type.members.end(), [&](const Member &member) {
      return holds_pointer(member.type) &&
             ((member.offset | type.size) % program.pointer_size) != 0;
    });
  });
}

Layout::Path Layout::parts_at(ObjectId id, int64_t offset) const {
  const Object &object = program_.objects[id];
  Path path;
  if (!object.type || offset < 0)
    return path;
  const Type &whole = program_.types[object.type];
  int64_t begin = 0;
  if (object.kind == ObjectKind::Heap && whole.size > 0 && offset >= whole.size) {
    const Member *last = member_at(program_, whole, kEndless);
    const bool flexible = last != nullptr && program_.types[last->type].size >= kEndless;
    begin = flexible ? 0 : offset - offset % whole.size;
  }
  // The bound is for a damaged type that contains itself.
  for (TypeId at = object.type; at && path.size() <= program_.types.size();) {
    const Type &type = program_.types[at];
    if (type.kind != TypeKind::Struct && offset - begin >= type.size)
      break;
    path.push_back({at, bytes_of(begin, type.size)});
    at = {};
    if (type.kind == TypeKind::Array && type.target && program_.types[type.target].size > 0) {
      at = type.target;
      begin = offset - (offset - begin) % program_.types[at].size;
    } else if (type.kind == TypeKind::Struct) {
      if (const Member *member = member_at(program_, type, offset - begin)) {
        at = member->type;
        begin += member->offset;
      }
    }
  }
  return path;
}

std::optional<ByteRange> Layout::plain_array_at(ObjectId object, int64_t offset) const {
  if (offset <= 0 || !holds_pointer(program_.objects[object].type))
    return std::nullopt;
  for (const Part &part : parts_at(object, offset)) {
    if (holds_pointer(part.type)) {
      if (part.bytes.begin == offset)
        return std::nullopt;
    } else if (is_array_like(program_, program_.types[part.type])) {
      return part.bytes;
    }
  }
  return std::nullopt;
}

bool Layout::is_array_of_one(ObjectId object, int64_t offset) const {
  const Path path = offset > 0 ? parts_at(object, offset) : Path();
  if (path.size() < 2 || path.back().bytes.begin != offset)
    return false;
  const Part &parent = path[path.size() - 2];
  const Member *member =
      member_at(program_, program_.types[parent.type], offset - parent.bytes.begin);
  return member != nullptr && member->name == "_M_single_bucket";
}

bool Layout::pointer_within(ObjectId object, ByteRange bytes) const {
  if (!holds_pointer(program_.objects[object].type))
    return false;
  const Path path = parts_at(object, bytes.begin);
  return std::none_of(path.begin(), path.end(), [&](const Part &part) {
    return !holds_pointer(part.type) && bytes.end <= part.bytes.end;
  });
}

} // namespace lfcpa
