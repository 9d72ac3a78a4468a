// Types as flat lists of their scalars, and which of those scalars may be the same memory.
//
//   struct job { struct link all; int *out[4]; };     struct link { struct link *next, *prev; };
//
// has the leaves `link.next` at 0, `link.prev` at 8, and `job.out` at 16, 24, 32 and 40. A leaf
// belongs to the innermost record around it, because a pointer to that record can reach it too.
// Types are compared by their layout, so it does not matter which unit declared them.
#pragma once

#include "ir/program.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <map>
#include <memory>
#include <optional>

namespace lfcpa {

using LeafId = Id<struct LeafTag>;

struct Leaf {
  /// None for a scalar that is no member: what a plain `*p` names.
  TypeId record;
  int64_t offset = 0;
  /// Its index among the members of the record.
  uint32_t member = 0;
  TypeId scalar;
  /// It is an array of the scalar.
  bool array = false;
  enum class Reach : uint8_t {
    /// It also meets what generic code puts in its place, such as `void *` for any pointer.
    Generous,
    /// Only what C says it must. If it is no member, it is an element of an array of its own.
    Strict,
    /// The same in a pool, where `void **` meets only the types that the program converts to it.
    Pooled,
    /// Only itself: the access is to another member of a union.
    Itself,
  };
  static constexpr size_t kReaches = 4;
  Reach reach = Reach::Generous;
  auto operator<=>(const Leaf &) const = default;
};

/// Where a leaf lies within some type.
struct PlacedLeaf {
  LeafId leaf;
  Offsets at;
  int64_t size = 0;
};

class Leaves {
public:
  explicit Leaves(const Program &program) : program_(program), placed_(program.types.size()) {}

  const Leaf &operator[](LeafId id) const { return leaves_[id]; }
  /// The same leaf, reaching no further than that.
  LeafId limited(LeafId id, Leaf::Reach reach);

  /// In the order of declaration, with every member of a union. An array that ends the type has no
  /// end. Empty for a type that is too large to list.
  const std::vector<PlacedLeaf> &of(TypeId type);

  bool is_pointer(LeafId id) const;
  /// An array of numbers or of `void *`, in which a program may keep objects of any type.
  bool is_storage(LeafId id) const;

  /// Whether C, GCC or common practice lets the two be the same memory.
  bool lines_up(LeafId a, LeafId b);
  /// Whether one can, besides, find an address that was stored through the other.
  bool may_alias(LeafId a, LeafId b);
  /// The same but for signs.
  bool identical(TypeId a, TypeId b) const;
  /// Whether one scalar type may stand for the other: the same but for signs, `void *` and any
  /// pointer, or pointers to a struct and to one that begins with it.
  bool compatible(TypeId a, TypeId b);

private:
  LeafId intern(const Leaf &leaf);
  bool list(TypeId type, Leaf leaf, Offsets at, bool last, std::vector<PlacedLeaf> &to);
  /// All pointers to vtables have one name, since classes can share one.
  std::string_view name_of(const Leaf &member) const {
    const std::string_view name = program_.types[member.record].members[member.member].name;
    return name.starts_with("_vptr") ? "_vptr" : name;
  }
  bool is_passed_as_void(TypeId pointer);
  bool begins_with(TypeId whole, TypeId part);
  bool alike(const Leaf &a, const Leaf &b, bool strict) const;
  int64_t common_initial_bytes(TypeId a, TypeId b, bool strict);

  const Program &program_;
  Table<LeafId, Leaf> leaves_;
  std::map<Leaf, LeafId> ids_;
  Table<TypeId, std::unique_ptr<std::vector<PlacedLeaf>>> placed_;
  std::array<boost::unordered_flat_map<std::pair<TypeId, TypeId>, int64_t>, 2> common_;
  std::optional<std::vector<TypeId>> passed_as_void_;
  /// The records that `list` has been through for one type.
  size_t visits_ = 0;
};

} // namespace lfcpa
