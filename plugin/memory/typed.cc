#include "memory/typed.h"

#include "ir/library.h"
#include "ir/type_queries.h"

namespace lfcpa {
namespace {

/// A literal, or the library's own text. No pointer is ever kept there.
bool is_text(const Object &object) {
  return object.kind == ObjectKind::String ||
         (object.read_only && is_library_memory(object) && object.initializers.empty());
}

bool is_handle(const Object &object) {
  static constexpr std::array<std::string_view, 5> kHandles = {"<FILE>", "<DIR>", "<iconv>",
                                                               "<locale>", "<regex>"};
  return object.artificial && std::ranges::find(kHandles, object.name) != kHandles.end();
}

/// `container_of` on the head of a list gives a struct that begins before the variable. Of its
/// members, only the link is there.
bool lies_outside(const Object &object, int64_t start, const Offsets &member) {
  return object.kind != ObjectKind::Heap && object.defined && object.size > 0 && start < 0 &&
         member.spread == Spread::Bounded && !overlaps(member, 1, {}, object.size);
}

/// Whether an access is to a pointer, or to a member of a struct that has one.
bool is_beside_pointer(Planes &planes, PlaneId plane) {
  Leaves &leaves = planes.leaves();
  return planes.all_leaves(plane, [&](LeafId leaf) {
    return leaves.is_pointer(leaf) ||
           (leaves[leaf].record && planes.leaves(plane).size() == 1 &&
            std::ranges::any_of(leaves.of(leaves[leaf].record), [&](const PlacedLeaf &each) {
              return leaves.is_pointer(each.leaf);
            }));
  });
}

/// The size of the member array that a leaf is; `kEndless` for any other leaf.
int64_t array_size(const Program &program, const Leaf &leaf) {
  return leaf.array && leaf.record
             ? size_of(program, program.types[leaf.record].members[leaf.member].type)
             : kEndless;
}

/// The struct or the pointer that an `Offset` steps over. Numbers and `void *` are left out, since
/// they are also how the words of any object are walked.
TypeId indexed_type(const Program &program, const Function &function, const Statement &offset) {
  const TypeId element = target_type(program, function.registers[offset.results[0]].type);
  const int64_t size = size_of(program, element);
  if (offset.within || size >= kEndless ||
      (!is_kind(program, element, TypeKind::Struct) && !target_type(program, element)))
    return {};
  const RegisterId from = offset.operands[0].reg();
  const bool same = from && target_type(program, function.registers[from].type) == element;
  const Offsets &by = offset.step.by;
  return by.first % size == 0 && (same || by.stride % size == 0) ? element : TypeId();
}

} // namespace

TypedMemory::TypedMemory(const MemoryModel &model)
    : model_(model), program_(model.program()), planes_(program_) {}

bool TypedMemory::is_member(PlaneId plane) {
  return planes_.all_leaves(plane, [&](LeafId leaf) { return !!planes_.leaves()[leaf].record; });
}

bool TypedMemory::is_pointer(PlaneId plane) {
  return planes_.all_leaves(plane, [&](LeafId leaf) { return planes_.leaves().is_pointer(leaf); });
}

bool TypedMemory::is_array(PlaneId plane) {
  return planes_.all_leaves(plane, [&](LeafId leaf) { return planes_.leaves()[leaf].array; });
}

bool TypedMemory::is_pool(const Location &pointer) const {
  const int64_t stride = pointer.offsets.stride;
  return !program_.objects[pointer.object].firm && stride != 0 && stride < program_.pointer_size;
}

const std::vector<PlacedLeaf> *TypedMemory::firm_leaves(ObjectId id) {
  const Object &object = program_.objects[id];
  const auto *leaves = object.firm ? &planes_.leaves().of(object.type) : nullptr;
  return leaves != nullptr && !leaves->empty() ? leaves : nullptr;
}

PlaneId TypedMemory::path_plane(TypeId type, const Offsets &at, int64_t size) {
  const auto [entry, added] = paths_.try_emplace({type, at, size});
  if (added)
    entry->second = planes_.of(type, at, size);
  return entry->second;
}

Access TypedMemory::access_of(const Function &function, const Statement &statement) {
  Access access = statement.op == Op::Offset ? Access{statement.step} : Access::of(statement);
  access.view = statement.view;
  if (access.view == View::Untyped) {
    // A narrow member can be half of an address only if that was stored through it. Bit-fields
    // have no leaves.
    if (function.trusts_types && statement.op == Op::Load && statement.size > 1 &&
        statement.size < program_.pointer_size && is_record(program_, statement.within))
      if (const PlaneId own = path_plane(
              statement.within, statement.step.by + Offsets::at(-statement.step.arithmetic),
              statement.size);
          statement.operands[0].reg() && (!own || (!planes_.has_pointer(own) && !is_array(own))))
        access.plane = own ? own : kBytePlane;
    return access;
  }
  // Of an aggregate, the first scalar stands for the whole.
  const bool scalar = statement.op == Op::Load || statement.op == Op::Store;
  const auto plane_in = [&](TypeId type, const Offsets &at) {
    if (!type)
      return PlaneId();
    return path_plane(type, is_record(program_, element_type(program_, type)) ? at : Offsets(),
                      scalar ? statement.size : 1);
  };
  const auto points_to_pointer = [&](RegisterId reg) {
    return is_kind(program_, target_type(program_, function.registers[reg].type),
                   TypeKind::Pointer);
  };
  const Offsets &by = statement.step.by;
  PlaneId own = plane_in(statement.within, by + Offsets::at(-statement.step.arithmetic));
  const bool past_scalar = access.view == View::Typed && by != Offsets{} &&
                           is_record(program_, statement.within) &&
                           !is_record(program_, element_type(program_, statement.punned));
  const PlaneId other = past_scalar ? PlaneId() : plane_in(statement.punned, by);
  const bool pun =
      own && other && (!planes_.meet(own, other) || (access.is_copy() && !is_member(own)));
  if (own && statement.type && planes_.leaves(own).size() > 1)
    own = planes_.as(own, element_type(program_, statement.type));

  if (own && access.view == View::Typed && planes_.leaves(own).size() == 1 && !pun) {
    const Leaf leaf = planes_.leaves()[planes_.leaves(own).front()];
    const int64_t at = by.first - statement.step.arithmetic;
    if (array_size(program_, leaf) < kEndless)
      for (const Part &part : parts_at(program_, statement.within, at))
        if (part.type == leaf.record)
          access.index = at - part.start - leaf.offset;
  }

  if (access.view != View::Typed) {
    access.plane = pun ? own : kCopyPlane;
    access.converts = pun ? other : PlaneId();
  } else if (statement.op == Op::Offset) {
    access.filters = own && is_member(own);
    access.plane = access.filters ? own : kAnyPlane;
    // A pointer to a pointer that is computed from any other may be to any member.
    if (!statement.within && statement.operands[0].reg() &&
        !points_to_pointer(statement.operands[0].reg()) && points_to_pointer(statement.results[0]))
      access.carries = true;
    else
      access.carries =
          access.filters && !is_record(program_, element_type(program_, statement.type));
    if (const TypeId element = indexed_type(program_, function, statement)) {
      access.element = path_plane(element, {}, 1);
      access.size = access.element ? size_of(program_, element) : 0;
    }
  } else if (!own || (scalar && !statement.type && is_array(own)) ||
             (scalar && is_record(program_, statement.type) && is_array(own))) {
    // A bit-field, or a word of a struct that is passed by value, which may be storage.
    const bool narrow = statement.size < program_.pointer_size;
    access.plane = narrow ? kBytePlane : kAnyPlane;
  } else {
    access.plane = own;
    if (pun)
      access.plane = !is_member(own) && is_member(other) && stands_for(own, other)
                         ? other
                         : planes_.both(own, other);
    // What is accessed by name is no guess.
    // In a union with a pointer, an integer from outside code would become one.
    access.number = is_number_type(program_, statement.type) && planes_.has_pointer(own);
    access.by_name = !statement.operands[0].reg();
    access.filters = !pun && !access.by_name;
    // A plain `*p` may be any member if `p` is declared to point to a struct, or to nothing known.
    const RegisterId pointer = statement.operands[0].reg();
    access.any_member = !is_member(own) && pointer &&
                        (is_record(program_, statement.punned) ||
                         !target_type(program_, function.registers[pointer].type) ||
                         (is_pointer(own) && !points_to_pointer(pointer)));
  }
  return access;
}

Locations TypedMemory::fit(const Location &pointer, const Access &access,
                           const std::vector<PlacedLeaf> &in) {
  // An index within the member is left out: its first element must fit.
  const int64_t to_member = access.step.by.first;
  const Offsets at = pointer.offsets + Offsets::at(to_member);
  Locations kept;
  for (const PlacedLeaf &leaf : in) {
    if (!overlaps(leaf.at, leaf.size, at, 1))
      continue;
    Offsets places = leaf.at;
    if (!planes_.lines_up(access.plane, leaf.leaf) && !starts_at(access.plane, leaf.leaf)) {
      // A struct that is kept in an array begins there.
      // A few words, such as the links of a queue, keep no struct that is larger than they are.
      const TypeId record = planes_.leaves()[planes_.leaves(access.plane).front()].record;
      const bool too_short = planes_.leaves().is_pointer(leaf.leaf) &&
                             leaf.at.span + leaf.size < size_of(program_, record);
      if (!planes_.leaves().is_storage(leaf.leaf) || too_short ||
          (at.exact() && pointer.offsets.first + access.step.arithmetic < leaf.at.first))
        continue;
      places = places + Offsets::elements(1, leaf.size);
    } else if (access.index && planes_.lines_up(access.plane, leaf.leaf)) {
      // `p->links[1]` is not `links[0]` of a struct that would begin a word earlier.
      const int64_t index = *access.index;
      const int64_t size = array_size(program_, planes_.leaves()[leaf.leaf]);
      if (places.inner_stride == 0 && places.span + leaf.size == size && index < size)
        places = Offsets::at(places.first + index);
      if (!overlaps(places, leaf.size, at, 1))
        continue;
    }
    if (at.exact() || covers(places, at))
      return {pointer};
    kept.push_back({pointer.object, places + Offsets::at(-to_member)});
  }
  return kept;
}

/// A handle holds nothing of the program's, which uses at most the library's own members of it.
bool TypedMemory::misfits_handle(const Access &access) {
  if (!access.filters)
    return access.view == View::Moved || access.view == View::Text;
  const std::vector<LeafId> &members = planes_.leaves(access.plane);
  const TypeId record = members.empty() ? TypeId() : planes_.leaves()[members.front()].record;
  if (!record)
    return access.size > 1;
  // The library's names are the reserved ones.
  const std::string_view name = program_.types[record].name;
  constexpr std::string_view kTag = "struct _";
  const char next = name.starts_with(kTag) && name != kTag ? name[kTag.size()] : ' ';
  return next != '_' && (next < 'A' || next > 'Z') && name != "FILE";
}

Locations TypedMemory::filter(const Location &pointer, const Access &access) {
  const Object &object = program_.objects[pointer.object];
  if (is_handle(object) && misfits_handle(access))
    return {};
  if (!access.filters || (object.kind == ObjectKind::Special && pointer.object != kNumber))
    return {pointer};
  // `&p->f` accesses nothing, and is also how `offsetof` is spelt.
  const bool accesses = access.size > 0;
  if (!has_cells(object))
    return accesses ? Locations{} : Locations{pointer};
  const Offsets at = pointer.offsets + access.step.by;
  if ((is_text(object) && is_beside_pointer(planes_, access.plane)) ||
      (accesses && at.spread == Spread::Bounded && object.size > 0 && at.first >= object.size) ||
      lies_outside(object, pointer.offsets.first + access.step.arithmetic, at))
    return {};
  const auto *leaves = firm_leaves(pointer.object);
  if (leaves == nullptr || !is_member(access.plane) || access.step.by.spread != Spread::Bounded)
    return {pointer};
  // A block that has been given back is often linked into a list through its first word.
  const Leaf &first = planes_.leaves()[planes_.leaves(access.plane).front()];
  if (object.kind == ObjectKind::Heap && at == Offsets{} && first.offset == 0 &&
      target_type(program_, first.scalar) == first.record &&
      program_.types[first.record].members.size() <= 2)
    return {pointer};
  return fit(pointer, access, *leaves);
}

PlaneId TypedMemory::only_plane(const Access &access) {
  if (access.is_copy())
    return access.stores ? PlaneId() : kCopyPlane;
  return planes_.leaves(access.plane).empty() ? access.plane : PlaneId();
}

/// Whether the access is to a first member that is a pointer of the same type as `member`. Lists
/// take the address of their head for a node that starts with its link.
bool TypedMemory::starts_at(PlaneId own, LeafId member) {
  Leaves &leaves = planes_.leaves();
  return planes_.all_leaves(own, [&](LeafId leaf) {
    return leaves[leaf].offset == 0 && leaves.is_pointer(leaf) &&
           leaves.identical(leaves[leaf].scalar, leaves[member].scalar);
  });
}

/// Whether a plain access can be to a member, by their types.
bool TypedMemory::stands_for(PlaneId plain, PlaneId member) {
  Leaves &leaves = planes_.leaves();
  const TypeId accessed = leaves[planes_.leaves(plain).front()].scalar;
  return std::ranges::any_of(planes_.leaves(member), [&](LeafId leaf) {
    return leaves.compatible(accessed, leaves[leaf].scalar);
  });
}

PlaneId TypedMemory::plane_in_block(const Location &pointer, const Access &access) {
  // Further in, a block is an array or a pool, where a match of offsets may be chance.
  const bool inside = pointer.offsets != Offsets{};
  const Leaf::Reach reach = is_pool(pointer) ? Leaf::Reach::Pooled : Leaf::Reach::Strict;
  const PlaneId own =
      inside && !access.any_member ? planes_.limited(access.plane, reach) : access.plane;
  if (!pointer.plane || pointer.plane == kNumberPlane)
    return own;
  if (pointer.plane == kAnyPlane)
    return is_member(own) ? own : access.plane;
  const PlaneId carried = inside ? planes_.limited(pointer.plane, reach) : pointer.plane;
  if (!is_member(own))
    return (access.step == Step{} || is_array(carried)) && stands_for(own, carried) ? carried : own;
  // The address of a member is taken for that of a struct which starts like it.
  const LeafId member = planes_.leaves(pointer.plane).front();
  const Leaf leaf = planes_.leaves()[member];
  const TypeId record = planes_.leaves()[planes_.leaves(own).front()].record;
  const PlaneId first = path_plane(record, {}, 1);
  if (!is_pointer(own) || !first || !starts_at(first, member))
    return own;
  const PlaneId there =
      path_plane(leaf.record, Offsets::at(leaf.offset) + access.step.by, access.size);
  return there && stands_for(own, there) ? planes_.both(own, planes_.limited(there, reach)) : own;
}

PlaneId TypedMemory::plane_in_firm(const Location &pointer, const Access &access) {
  const PlaneId own = access.plane;
  const TypeId type = program_.objects[pointer.object].type;
  // However a variable of one scalar is written, it is that variable that is read.
  if (access.by_name && !access.stores && !is_record(program_, type) &&
      !is_kind(program_, type, TypeKind::Array))
    return kAnyPlane;
  const Offsets at = pointer.offsets + access.step.by;
  if (!access.by_name && (!is_pointer(own) || at.spread != Spread::Bounded ||
                          (is_member(own) && access.step != Step{})))
    return own;
  const PlaneId declared = declared_plane({{pointer.object, at}, access.size});
  if (declared == kAnyPlane || declared == own)
    return own;
  if (access.by_name)
    return planes_.meet(own, declared) ? own : planes_.both(own, declared);
  const bool pun = is_member(own)
                       ? starts_at(own, planes_.leaves(declared).front())
                       : stands_for(own, declared) || (is_kind(program_, type, TypeKind::Pointer));
  return pun && !planes_.meet(own, declared) ? planes_.both(own, declared) : own;
}

/// A copy that may land anywhere in a firm object brings only what that object's own members hold.
/// It is nearly always a copy of text, through a pointer that seems to have more targets than it
/// has.
PlaneId TypedMemory::plane_of_copy(const Location &pointer, const Access &access) {
  const auto *leaves = firm_leaves(pointer.object);
  if (leaves == nullptr)
    return kCopyPlane;
  if (pointer.offsets.exact() && access.step.by.exact() && !access.bytewise) {
    // One byte of a pointer: see `Domain::kept`.
    const Region byte{{pointer.object, pointer.offsets + access.step.by}, 1};
    return access.size == 1 && is_pointer(declared_plane(byte)) ? kBytePlane : kCopyPlane;
  }
  const auto [entry, added] = own_members_.try_emplace(program_.objects[pointer.object].type);
  if (added) {
    std::vector<LeafId> all;
    bool storage = false;
    for (const PlacedLeaf &each : *leaves) {
      storage = storage || planes_.leaves().is_storage(each.leaf);
      all.push_back(planes_.leaves().limited(each.leaf, Leaf::Reach::Strict));
    }
    entry->second = storage ? kCopyPlane : planes_.of(std::move(all));
  }
  return entry->second;
}

PlaneId TypedMemory::plane_at(const Location &pointer, const Access &access) {
  if (const PlaneId only = only_plane(access))
    return only;
  if (access.is_copy())
    return plane_of_copy(pointer, access);
  return program_.objects[pointer.object].firm ? plane_in_firm(pointer, access)
                                               : plane_in_block(pointer, access);
}

PlaneId TypedMemory::declared_plane(const Region &region) {
  const ObjectId object = region.location.object;
  if (firm_leaves(object) == nullptr)
    return kAnyPlane;
  const PlaneId plane =
      path_plane(program_.objects[object].type, region.location.offsets, region.size);
  return plane ? plane : kAnyPlane;
}

/// Whether the object is an array of structs whose members all have one type of that size. A
/// pointer to its start can be meant for the whole, as one flat array.
bool TypedMemory::is_uniform(ObjectId object, int64_t size) {
  const auto *all = firm_leaves(object);
  Leaves &leaves = planes_.leaves();
  return all != nullptr && is_kind(program_, program_.objects[object].type, TypeKind::Array) &&
         std::ranges::all_of(*all, [&](const PlacedLeaf &each) {
           return each.size == size &&
                  leaves.identical(leaves[each.leaf].scalar, leaves[all->front().leaf].scalar);
         });
}

/// The elements of the member array, of that stride, that a pointer is in. One that is just past
/// an array may be about to step back into it.
std::optional<Offsets> TypedMemory::member_array(const Location &pointer, int64_t stride) {
  const auto array_at = [&](int64_t offset) -> std::optional<ByteRange> {
    // A walk may go on from one row of an array into the next.
    std::optional<ByteRange> rows;
    for (const Layout::Part &part : model_.layout().parts_at(pointer.object, offset)) {
      const Type &type = program_.types[part.type];
      rows = type.kind == TypeKind::Array ? std::optional(rows.value_or(part.bytes)) : std::nullopt;
      if (rows && program_.types[type.target].size == stride)
        return rows;
    }
    return std::nullopt;
  };
  const Offsets &from = pointer.offsets;
  auto bytes = from.spread == Spread::Bounded ? array_at(from.first) : std::nullopt;
  const int64_t size = size_of(program_, program_.objects[pointer.object].type);
  if (!bytes || bytes->end - bytes->begin >= size || bytes->end - bytes->begin <= stride ||
      from.first + from.span + from.inner_span > bytes->end)
    return std::nullopt;
  if (bytes->begin == 0 && is_uniform(pointer.object, stride))
    return std::nullopt;
  if (const auto before = from.first == bytes->begin ? array_at(from.first - 1) : std::nullopt)
    bytes->begin = before->begin;
  return Offsets::at(bytes->begin + (from.first - bytes->begin) % stride) +
         Offsets::elements(stride, (bytes->end - bytes->begin) / stride);
}

Location TypedMemory::advance(const Location &pointer, const Access &access) {
  const Offsets &by = access.step.by;
  Location to = model_.shift(pointer, access.step);
  if (access.view != View::Typed || to.object != pointer.object ||
      !has_cells(program_.objects[to.object]))
    return to;
  if (program_.objects[to.object].firm) {
    if (by.spread == Spread::Whole && by.stride > 1 && by.first % by.stride == 0 &&
        to.offsets.spread == Spread::Whole)
      to.offsets = member_array(pointer, by.stride).value_or(to.offsets);
    // A stride that is longer than an array of bytes leaves it no more than a short one does.
    if (to.offsets.spread == Spread::Whole && by.spread == Spread::Whole)
      if (const Location walk = model_.shift(pointer, {Offsets::every(1)});
          walk.offsets.spread == Spread::Loose)
        to = walk;
  } else if (access.plane != kAnyPlane || access.carries) {
    to.plane = access.carries ? access.plane : PlaneId();
  } else if (pointer.plane && (by == Offsets{} || planes_.leaves(pointer.plane).empty() ||
                               is_array(pointer.plane))) {
    to.plane = pointer.plane;
  }
  return to;
}

std::optional<Region> TypedMemory::lone_member(const Location &pointer, bool to_number) {
  const Object &object = program_.objects[pointer.object];
  const auto is_number = [&](LeafId leaf) { return !planes_.leaves().is_pointer(leaf); };
  if (pointer.plane) {
    if (!planes_.all_leaves(pointer.plane, is_number))
      return std::nullopt;
    const Leaf &leaf = planes_.leaves()[planes_.leaves(pointer.plane).front()];
    const auto bytes =
        model_.touch(pointer, {.size = leaf.array ? kEndless : size_of(program_, leaf.scalar)});
    return bytes ? std::optional(
                       Region{{pointer.object, bytes->region.location.offsets, pointer.plane},
                              bytes->region.size})
                 : std::nullopt;
  }
  const Offsets &at = pointer.offsets;
  if (!object.firm || (at.spread != Spread::Bounded && at.spread != Spread::Loose))
    return std::nullopt;
  const Layout::Path path = model_.layout().parts_at(pointer.object, at.first);
  if (path.size() < 2 || !is_number_type(program_, path.back().type))
    return std::nullopt;
  // From a struct that starts here, `container_of` can lead to the rest.
  ByteRange bytes = path.back().bytes;
  for (const Layout::Part &part : path)
    if (is_record(program_, part.type) && part.bytes.begin == at.first && !to_number)
      return std::nullopt;
  for (auto part = path.rbegin() + 1;
       part != path.rend() && is_kind(program_, part->type, TypeKind::Array); ++part)
    bytes = part->bytes;
  if (at.first + at.span + at.inner_span > bytes.end)
    return std::nullopt;
  Region member{{pointer.object, Offsets::at(bytes.begin)}, bytes.end - bytes.begin};
  member.location.plane = declared_plane(member);
  return member;
}

} // namespace lfcpa
