// Planes: memory keeps each value with the member that it was stored through.
//
// After `a->name = s` and `b->owner = o` on the same bytes, those bytes hold `s` in the plane of
// `A.name` and `o` in that of `B.owner`, and a load of `a->name` finds only `s`. So code for an `A`
// that seems to run on a `B` harms no reader of a `B`, and nobody has to guess a block's type.
//
// A plane is a set of leaves: one for most accesses, and several for the members of a union.
#pragma once

#include "memory/leaves.h"

#include <algorithm>

namespace lfcpa {

/// Meets every plane. What is stored through it is kept with no member.
constexpr PlaneId kAnyPlane{0};
/// Characters that were computed or came from outside. It meets the planes of characters.
constexpr PlaneId kBytePlane{1};
/// Not a plane of its own: that of a copy, whose values bring their planes with them.
constexpr PlaneId kCopyPlane{2};
/// What is no address, as stored through any member that is no pointer. It meets all of those.
constexpr PlaneId kNumberPlane{3};

class Planes {
public:
  explicit Planes(const Program &program) : program_(program), leaves_(program), planes_(4) {}

  Leaves &leaves() { return leaves_; }
  /// Sorted, and empty for the four planes above.
  const std::vector<LeafId> &leaves(PlaneId plane) const { return planes_[plane]; }

  /// None for no leaves.
  PlaneId of(std::vector<LeafId> leaves);
  /// The plane of `size` bytes at `at` in a type; none if no leaf is there.
  PlaneId of(TypeId type, const Offsets &at, int64_t size);
  /// Meets what either does.
  PlaneId both(PlaneId a, PlaneId b);

  /// The same leaves, reaching no further than that.
  PlaneId limited(PlaneId plane, Leaf::Reach reach);
  /// The plane of a union's members for an access of one type. The others meet only themselves, or
  /// the union would turn any value into any other, in every struct that happens to start alike.
  PlaneId as(PlaneId plane, TypeId scalar);

  bool meet(PlaneId a, PlaneId b) {
    const bool known = a.index < meetings_.size() && b.index < meetings_[a].size() &&
                       meetings_[a][b.index] != Meeting::NotKnown;
    return known ? meetings_[a][b.index] == Meeting::Meet : find_meeting(a, b);
  }
  bool meet(PlaneId plane, LeafId leaf);
  /// Whether an access in the plane can be to the leaf, whether or not it would see an address
  /// there.
  bool lines_up(PlaneId plane, LeafId leaf) {
    return std::ranges::any_of(planes_[plane],
                               [&](LeafId own) { return leaves_.lines_up(own, leaf); });
  }

  bool has_pointer(PlaneId plane) const {
    return std::ranges::any_of(planes_[plane],
                               [&](LeafId leaf) { return leaves_.is_pointer(leaf); });
  }
  template <class Test>
  bool all_leaves(PlaneId plane, Test test) const {
    return !planes_[plane].empty() && std::ranges::all_of(planes_[plane], test);
  }

private:
  enum class Meeting : uint8_t { NotKnown, Meet, Apart };

  bool find_meeting(PlaneId a, PlaneId b);

  const Program &program_;
  Leaves leaves_;
  Table<PlaneId, std::vector<LeafId>> planes_;
  Table<PlaneId, std::array<PlaneId, Leaf::kReaches>> limited_;
  std::map<std::vector<LeafId>, PlaneId> ids_;
  boost::unordered_flat_map<std::pair<PlaneId, PlaneId>, PlaneId> unions_;
  Table<PlaneId, std::vector<Meeting>> meetings_;
};

} // namespace lfcpa
