// Interned sets of locations.
//
// A set maps each object to the offsets at which it is pointed to. Past a few offsets of one
// object they saturate to their common stride: {q+0, q+8, q+16, ...} becomes q + 8k. Joining is
// still associative and commutative, and no chain of sets rises for ever, so `p = p + 1` ends and
// the order of the work cannot change a result. An object's addresses in a set are `newest` only if
// all of them are.
//
// What memory holds, and what a copy carries, can also have *parts*: for each plane (see planes.h)
// the set that was stored through it. Only `join` and the functions on parts look into those.
#pragma once

#include "memory/model.h"
#include "memory/planes.h"
#include "memory/trie.h"

#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <span>

namespace lfcpa {

/// Equal sets have equal values.
enum class LocationSet : uint32_t { Empty };

using AccessId = Id<struct AccessTag>;

class LocationSets {
public:
  LocationSets(const MemoryModel &model, Planes &planes, uint64_t &work);

  LocationSet of(const Location &location);
  LocationSet of(ObjectId object) {
    return wrap(is_merged(object) ? tries_.leaf(stand_in(object).index, kAnyByte)
                                  : tries_.leaf(object.index, kAtStart));
  }
  /// An address or an integer.
  LocationSet of(const Operand &constant);

  LocationSet join(LocationSet a, LocationSet b) {
    if (a == b || b == LocationSet::Empty)
      return a;
    return a == LocationSet::Empty ? b : join_distinct(a, b);
  }
  /// In a balanced order, which makes fewer sets on the way.
  LocationSet join(std::span<const LocationSet> sets);

  bool holds(LocationSet set, ObjectId object) const {
    return tries_.find(raw(set), object.index) != 0;
  }
  uint32_t object_count(LocationSet set) const { return tries_.size(raw(set)); }
  bool is_one_location(LocationSet set) const;
  /// `set` without the objects of `removed`.
  LocationSet without(LocationSet set, LocationSet removed);
  /// `set` with only the objects of `kept`.
  LocationSet only(LocationSet set, LocationSet kept);
  /// The objects of `set` whose offsets are not the same in `before`.
  LocationSet changed(LocationSet set, LocationSet before);
  /// The objects of `set`, each at offset 0.
  LocationSet objects(LocationSet set);
  /// `set`, with each object that is saturated in `bound` as it is there.
  LocationSet widen(LocationSet set, LocationSet bound);

  /// The set whose one part is `set`, which must have none.
  LocationSet in_plane(PlaneId plane, LocationSet set) {
    return wrap(tries_.leaf(Tries::kHigh | plane.index, raw(set)));
  }
  LocationSet part(LocationSet set, PlaneId plane) const {
    return wrap(tries_.find(raw(set), Tries::kHigh | plane.index));
  }
  LocationSet parts(LocationSet set) const { return wrap(tries_.high(raw(set))); }
  /// `set` without its parts.
  LocationSet bare(LocationSet set) const { return wrap(tries_.low(raw(set))); }
  /// Calls `visit(PlaneId, LocationSet)`.
  template <class Visit>
  void for_each_part(LocationSet set, const Visit &visit) const {
    tries_.for_each(tries_.high(raw(set)), [&](uint32_t key, uint32_t part) {
      visit(PlaneId(key - Tries::kHigh), wrap(part));
    });
  }
  /// All in one set: the parts whose planes meet `plane`.
  LocationSet parts_meeting(LocationSet set, PlaneId plane);

  /// `set` without the other parts.
  LocationSet only_meeting(LocationSet set, PlaneId plane);

  /// From now on, any address in the first object of each pair is any byte of the second.
  void merge_objects(std::span<const std::pair<ObjectId, ObjectId>> merges);
  bool is_merged(ObjectId object) const { return !stand_ins_.empty() && stand_ins_[object]; }
  ObjectId stand_in(ObjectId object) const {
    return is_merged(object) ? stand_ins_[object] : object;
  }
  /// The objects that have been merged, with those that stand in for them.
  LocationSet merged() const { return merged_; }
  /// An older set, as it would be made now.
  LocationSet renamed(LocationSet set);
  /// `set` with any byte of all the objects that it has a stand-in for.
  LocationSet unmerged(LocationSet set);

  AccessId intern(const Access &access);
  const Access &access(AccessId id) const { return accesses_[id]; }
  /// The paper's rval of `set` + step, for the step of an access.
  LocationSet shift(LocationSet set, AccessId step);
  LocationSet mask(LocationSet set, Op op, int64_t bits);

  /// Calls `visit(Location)` in order.
  template <class Visit>
  void for_each(LocationSet set, const Visit &visit) const {
    tries_.for_each(raw(bare(set)), [&](uint32_t object, uint32_t group) {
      for (const auto &[offsets, plane] : groups_[group])
        visit(Location{ObjectId(object), offsets, plane, is_newest(group)});
    });
  }
  template <class Visit>
  void for_each_object(LocationSet set, const Visit &visit) const {
    tries_.for_each(raw(bare(set)), [&](uint32_t object, uint32_t) { visit(ObjectId(object)); });
  }

  /// A name for a function that `fold` may cache.
  struct Fold {
    Tries::Tag tag;
  };
  Fold new_fold();

  /// Joins `each(Location)` over a set, cached for every subset that other sets share with it.
  /// Both functions give a 32-bit enum or integer, and 0 is the result for an empty set. The
  /// fold, the access and `argument` together must determine them, and for a location
  /// that is any byte of its object, `each` must not depend on an untyped access's step or size.
  template <class Result, class Each, class Join>
  Result fold(Fold fold, AccessId access, uint32_t argument, LocationSet set, const Each &each,
              const Join &join) {
    const auto join_raw = [&](uint32_t a, uint32_t b) {
      return static_cast<uint32_t>(join(static_cast<Result>(a), static_cast<Result>(b)));
    };
    const auto entry = [&](uint32_t object, uint32_t group) {
      uint32_t result = 0;
      for (const auto &[offsets, plane] : groups_[group]) {
        work_ += kLocationWork;
        const Location location{ObjectId(object), offsets, plane, is_newest(group)};
        result = join_raw(result, static_cast<uint32_t>(each(location)));
      }
      return result;
    };
    const auto over = [&](LocationSet part, uint32_t name) {
      return tries_.fold(fold.tag | name << kFoldBits, argument, raw(part), entry, join_raw);
    };
    set = bare(set);
    const LocationSet moving = kinds_[access] == access ? set : unsettled(set);
    const uint32_t result = over(moving, access.index);
    return static_cast<Result>(
        moving == set ? result
                      : join_raw(result, over(without(set, moving), kinds_[access].index)));
  }

  /// Replaces each location by `change(Location)`, a list of places in the same object. The fold
  /// and `argument` together must determine the function.
  template <class Change>
  LocationSet map(Fold fold, uint32_t argument, LocationSet set, const Change &change) {
    return wrap(
        tries_.transform(fold.tag, argument, raw(bare(set)), [&](uint32_t key, uint32_t id) {
          Group moved;
          for (const auto &[offsets, plane] : groups_[id]) {
            work_ += kLocationWork;
            for (const Location &to : change(Location{ObjectId(key), offsets, plane}))
              if (to.object.index == key)
                moved.emplace_back(to.offsets, to.plane);
          }
          return moved == groups_[id] ? id
                                      : normalize(ObjectId(key), std::move(moved), is_newest(id));
        }));
  }
  /// `set` with no location that remembers a member, or is `newest`.
  LocationSet without_planes(LocationSet set);
  /// `set` with no location that is `newest`.
  LocationSet aged(LocationSet set);

  size_t node_count() const { return tries_.node_count(); }

private:
  /// Sorted. If any offsets are `Saturated`, all are the same.
  using Group = boost::container::small_vector<std::pair<Offsets, PlaneId>, 1>;
  struct GroupHash {
    size_t operator()(const Group &group) const {
      return boost::hash_range(group.begin(), group.end());
    }
  };
  static constexpr uint32_t kAtStart = 1;
  static constexpr uint32_t kAnyByte = 2;
  static constexpr uint32_t kFoldBits = 8;
  static constexpr uint64_t kLocationWork = 4;

  static LocationSet wrap(Tries::Ref ref) { return static_cast<LocationSet>(ref); }
  static Tries::Ref raw(LocationSet set) { return static_cast<Tries::Ref>(set); }
  LocationSet join_distinct(LocationSet a, LocationSet b);
  /// The part of a large set that a step can change. The rest is alike for every access.
  LocationSet unsettled(LocationSet set);
  uint32_t intern(const Group &group, bool newest = false);
  bool is_newest(uint32_t group) const { return aged_[group] != group; }
  void forget_members(Group &group) const;
  uint32_t normalize(ObjectId object, Group group, bool newest);
  template <class Move>
  LocationSet move_each(Tries::Tag tag, uint32_t argument, LocationSet set, const Move &move);

  const MemoryModel &model_;
  Planes &planes_;
  uint64_t &work_;
  Tries tries_;
  /// A deque, so that a group stays in place while a visitor makes others.
  std::deque<Group> groups_;
  /// For each group, the same offsets in any block of the object.
  std::vector<uint32_t> aged_;
  /// Those in any block, and those in the newest.
  std::array<boost::unordered_flat_map<Group, uint32_t, GroupHash>, 2> group_ids_;
  Table<AccessId, Access> accesses_;
  /// For each access, one of its kind with no step or size.
  Table<AccessId, AccessId> kinds_;
  struct AccessHash {
    size_t operator()(const Access &access) const;
  };
  boost::unordered_flat_map<Access, AccessId, AccessHash> access_ids_;
  Tries::Tag next_fold_;
  Table<ObjectId, ObjectId> stand_ins_;
  boost::unordered_flat_map<ObjectId, LocationSet> stands_for_;
  LocationSet merged_ = LocationSet::Empty;
  uint32_t merges_ = 0;
  /// The parts that `parts_meeting` went through last. One set goes to many readers in a row.
  LocationSet listed_ = LocationSet::Empty;
  std::vector<std::pair<PlaneId, LocationSet>> listed_parts_;
};

} // namespace lfcpa
