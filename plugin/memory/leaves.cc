#include "memory/leaves.h"

#include "ir/type_queries.h"
#include "memory/conversions.h"
#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// Whether two structs differ only in that one has a `void *` where the other has a `char *`, as
/// `struct iovec` and the buffers that are made to pass for it do.
bool are_twins(const Program &program, const Leaves &leaves, TypeId a, TypeId b) {
  const Type &x = program.types[a];
  const Type &y = program.types[b];
  const auto hides = [&](TypeId open, TypeId bytes) {
    return is_kind(program, open, TypeKind::Pointer) && !target_type(program, open) &&
           size_of(program, target_type(program, bytes)) == 1;
  };
  bool differ = false;
  const auto match = [&](const Member &left, const Member &right) {
    const bool hidden = hides(left.type, right.type) || hides(right.type, left.type);
    differ = differ || hidden;
    return left.offset == right.offset && (hidden || leaves.identical(left.type, right.type));
  };
  return x.size == y.size && std::ranges::equal(x.members, y.members, match) && differ;
}

} // namespace

LeafId Leaves::intern(const Leaf &leaf) {
  const auto [entry, added] = ids_.try_emplace(leaf, LeafId(leaves_.size()));
  if (added)
    leaves_.add(leaf);
  return entry->second;
}

LeafId Leaves::limited(LeafId id, Leaf::Reach reach) {
  Leaf leaf = leaves_[id];
  leaf.reach = std::max(leaf.reach, reach);
  return intern(leaf);
}

/// `leaf` has the record around `type`, and the offset there. False past the limit.
bool Leaves::list(TypeId id, Leaf leaf, Offsets at, bool last, std::vector<PlacedLeaf> &to) {
  const Type &type = program_.types[id];
  if (type.kind == TypeKind::Array) {
    const int64_t element = program_.types[type.target].size;
    if (element <= 0 || element >= kEndless || (type.size == 0 && !last))
      return true;
    const bool endless = type.size >= kEndless || (last && leaf.record);
    leaf.array = true;
    return list(type.target, leaf,
                at + Offsets::elements(element, endless ? kEndless : type.size / element), false,
                to);
  }
  if (!is_record(type)) {
    leaf.scalar = id;
    if (type.size > 0 && type.size < kEndless)
      to.push_back({intern(leaf), at, type.size});
    return to.size() <= limits::kLeavesOfType;
  }
  leaf = {.record = id};
  return std::ranges::all_of(type.members,
                             [&](const Member &member) {
                               Leaf inner = leaf;
                               inner.offset += member.offset;
                               inner.member = static_cast<uint32_t>(&member - type.members.data());
                               // A union's members all end it, but none reaches past the others.
                               const bool ends = last && type.kind == TypeKind::Struct &&
                                                 &member == &type.members.back();
                               return list(member.type, inner, at + Offsets::at(member.offset),
                                           ends, to);
                             }) &&
         ++visits_ <= limits::kLeavesOfType;
}

const std::vector<PlacedLeaf> &Leaves::of(TypeId type) {
  if (!placed_[type]) {
    std::vector<PlacedLeaf> all;
    visits_ = 0;
    if (!list(type, {}, {}, true, all))
      all = {};
    placed_[type] = std::make_unique<std::vector<PlacedLeaf>>(std::move(all));
  }
  return *placed_[type];
}

bool Leaves::is_pointer(LeafId id) const {
  return is_kind(program_, leaves_[id].scalar, TypeKind::Pointer);
}

bool Leaves::is_storage(LeafId id) const {
  return leaves_[id].array && !target_type(program_, leaves_[id].scalar);
}

/// Units name one struct by several ids, and some only declare it.
bool Leaves::identical(TypeId a, TypeId b) const {
  for (; a != b; a = program_.types[a].target, b = program_.types[b].target) {
    const Type &x = program_.types[a];
    const Type &y = program_.types[b];
    if (x.kind != y.kind)
      return false;
    if (is_record(x))
      return x.name.empty() || y.name.empty()
                 ? std::ranges::equal(x.members, y.members, {}, &Member::name, &Member::name)
                 : x.name == y.name;
    if (x.kind != TypeKind::Pointer && x.kind != TypeKind::Array)
      return x.kind == TypeKind::Function || x.size == y.size;
  }
  return true;
}

/// Whether two members make a common initial sequence. Generic code for lists has a struct of its
/// own, whose link points to that struct.
bool Leaves::alike(const Leaf &a, const Leaf &b, bool strict) const {
  const auto links = [&](const Leaf &leaf) {
    const TypeId target = target_type(program_, leaf.scalar);
    return target && leaf.record && identical(target, leaf.record);
  };
  // Numbers of one size are alike if the source gives them one type, or one name.
  if (is_number_type(program_, a.scalar) && a.record && b.record &&
      program_.types[a.scalar].name != program_.types[b.scalar].name && name_of(a) != name_of(b))
    return false;
  // A public header repeats a private struct with `void *` for the pointers that it hides.
  const auto hides = [&](const Leaf &open, const Leaf &typed) {
    return open.record && typed.record && is_kind(program_, open.scalar, TypeKind::Pointer) &&
           !target_type(program_, open.scalar) && target_type(program_, typed.scalar) &&
           program_.types[open.record].size == program_.types[typed.record].size &&
           name_of(open) == name_of(typed);
  };
  return identical(a.scalar, b.scalar) || hides(a, b) || hides(b, a) ||
         (!strict && links(a) && links(b));
}

/// Up to which offset two records have the same members.
int64_t Leaves::common_initial_bytes(TypeId a, TypeId b, bool strict) {
  if (a == b)
    return kEndless;
  const auto [entry, added] = common_[strict ? 1 : 0].try_emplace(std::minmax(a, b), kEndless);
  if (!added)
    return entry->second;
  const std::vector<PlacedLeaf> &left = of(a);
  const std::vector<PlacedLeaf> &right = of(b);
  const auto [x, y] = std::ranges::mismatch(left, right, [&](const auto &l, const auto &r) {
    return l.at.first == r.at.first && alike(leaves_[l.leaf], leaves_[r.leaf], strict);
  });
  if (x != left.end() && y != right.end())
    entry->second = std::min(x->at.first, y->at.first);
  return entry->second;
}

/// As its first member, or member by member where that is too much to be chance.
bool Leaves::begins_with(TypeId whole, TypeId part) {
  if (!is_record(program_.types[whole]) || !is_record(program_.types[part]))
    return false;
  for (TypeId at = whole; !program_.types[at].members.empty();)
    if (at = program_.types[at].members.front().type; identical(at, part))
      return true;
  return of(part).size() >= limits::kMembersOfBase && of(whole).size() >= of(part).size() &&
         common_initial_bytes(whole, part, true) >= kEndless;
}

bool Leaves::is_passed_as_void(TypeId pointer) {
  if (!passed_as_void_)
    passed_as_void_ = pointers_passed_as_void(program_);
  return std::ranges::any_of(*passed_as_void_,
                             [&](TypeId each) { return identical(each, pointer); });
}

bool Leaves::compatible(TypeId a, TypeId b) {
  if (identical(a, b))
    return true;
  if (!is_kind(program_, a, TypeKind::Pointer) || !is_kind(program_, b, TypeKind::Pointer))
    return false;
  const TypeId x = target_type(program_, a);
  const TypeId y = target_type(program_, b);
  if (!x || !y)
    return true;
  if (is_kind(program_, x, TypeKind::Pointer))
    return compatible(x, y);
  return begins_with(x, y) || begins_with(y, x);
}

// Many structs start with a name, or a number or two. Where that may be chance, the members' own
// names must agree too.
bool Leaves::may_alias(LeafId first, LeafId second) {
  const Leaf &a = leaves_[first];
  const Leaf &b = leaves_[second];
  if (!a.record || !b.record)
    return lines_up(first, second);
  const bool by_layout = is_pointer(first) && std::max(a.reach, b.reach) == Leaf::Reach::Generous;
  return a.offset == b.offset &&
         (by_layout || name_of(a) == name_of(b) ||
          are_twins(program_, *this, a.record, b.record)) &&
         lines_up(first, second);
}

bool Leaves::lines_up(LeafId first, LeafId second) {
  if (first == second)
    return true;
  // Copies, since comparing may add leaves.
  const Leaf a = leaves_[first];
  const Leaf b = leaves_[second];
  const Leaf::Reach reach = std::max(a.reach, b.reach);
  if (reach == Leaf::Reach::Itself)
    return a.record && b.record && a.offset == b.offset && identical(a.record, b.record) &&
           identical(a.scalar, b.scalar);
  const bool strict = reach != Leaf::Reach::Generous;
  if (a.record && b.record)
    return a.offset == b.offset &&
           ((alike(a, b, strict) && common_initial_bytes(a.record, b.record, strict) > a.offset) ||
            are_twins(program_, *this, a.record, b.record));
  const auto &[member, plain] = a.record ? std::pair(a, b) : std::pair(b, a);
  if (member.record && plain.reach != Leaf::Reach::Generous)
    return member.array && identical(a.scalar, b.scalar);
  // A `void *` member that is accessed as another pointer has had its address taken.
  if (member.record && is_pointer(a.record ? first : second) &&
      !target_type(program_, member.scalar))
    return identical(a.scalar, b.scalar);
  if (!compatible(a.scalar, b.scalar))
    return false;
  const bool untyped = !target_type(program_, a.scalar);
  return reach != Leaf::Reach::Pooled || untyped == !target_type(program_, b.scalar) ||
         is_passed_as_void(untyped ? b.scalar : a.scalar);
}

} // namespace lfcpa
