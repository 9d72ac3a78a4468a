#include "memory/sets.h"

#include "solver/limits.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace lfcpa {
namespace {

enum : Tries::Tag {
  kJoin = 1,
  kJoinGroups,
  kJoinHeapGroups,
  kWithout,
  kOnly,
  kChanged,
  kObjects,
  kWiden,
  kShift,
  kAnd,
  kOr,
  kReachesT,
  kUnsettled,
  kRenamed,
  kMeeting,
  kOnlyMeeting,
  kWithoutPlanes,
  kAged,
  kFirstFold
};

using Same = Tries::Same;

void sort_unique(auto &list) {
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

} // namespace

LocationSets::LocationSets(const MemoryModel &model, Planes &planes, uint64_t &work)
    : model_(model), planes_(planes), work_(work), tries_(work), groups_(1), aged_(1),
      next_fold_(kFirstFold) {
  intern(Group(1));
  intern(Group(1, {hull(Offsets::at(0), Offsets::at(1)), {}}));
}

uint32_t LocationSets::intern(const Group &group, bool newest) {
  const uint32_t aged = newest ? intern(group) : static_cast<uint32_t>(groups_.size());
  const auto [entry, added] = group_ids_[newest ? 1 : 0].try_emplace(group, groups_.size());
  if (added) {
    groups_.push_back(group);
    aged_.push_back(aged);
  }
  return entry->second;
}

/// A saturated group remembers only a few members. Past that, those that hold pointers become any
/// member, and the others none.
void LocationSets::forget_members(Group &group) const {
  for (const PlaneId top : {kAnyPlane, kNumberPlane}) {
    const auto under = [&](const auto &each) {
      return each.second == top || (each.second && !planes_.leaves(each.second).empty() &&
                                    planes_.has_pointer(each.second) == (top == kAnyPlane));
    };
    if (std::ranges::count(group, top, &Group::value_type::second) != 0 ||
        std::cmp_greater(std::ranges::count_if(group, under), limits::kMembersOfPointer))
      for (auto &each : group)
        each.second = under(each) ? top : each.second;
  }
  sort_unique(group);
}

uint32_t LocationSets::normalize(ObjectId object, Group group, bool newest) {
  work_ += group.size();
  bool saturated = false;
  for (auto &[offsets, plane] : group) {
    // "Any byte" already stands for every other offset.
    if (offsets == Offsets::every(1))
      offsets = groups_[kAnyByte].front().first;
    saturated = saturated || offsets.spread == Spread::Saturated;
  }
  sort_unique(group);
  const bool heap = model_.program().objects[object].kind == ObjectKind::Heap;
  const size_t most = heap ? limits::kOffsetsOfHeapObject : limits::kOffsetsOfObject;
  if (group.size() > (saturated ? 1 : most)) {
    Offsets all = group.front().first;
    for (const auto &each : group)
      all = hull(all, each.first);
    for (auto &each : group)
      each.first = all;
    sort_unique(group);
    forget_members(group);
  }
  return group.empty() ? 0 : intern(group, newest);
}

LocationSet LocationSets::of(const Location &location) {
  if (is_merged(location.object)) {
    const ObjectId own = stand_in(location.object);
    return wrap(tries_.leaf(own.index,
                            intern(Group(1, {groups_[kAnyByte].front().first, location.plane}))));
  }
  if ((location.offsets == Offsets{} && !location.plane && !location.newest) ||
      (!has_cells(model_.program().objects[location.object]) && !location.is_recorded() &&
       location != Location::near_null()))
    return of(location.object);
  return wrap(tries_.leaf(
      location.object.index,
      normalize(location.object, Group(1, {location.offsets, location.plane}), location.newest)));
}

LocationSet LocationSets::of(const Operand &constant) {
  if (const ObjectId object = constant.object())
    return of(Location{object, Offsets::at(0) + Offsets::at(constant.value)});
  return of(constant.value == 0 ? kNull : kNumber);
}

LocationSet LocationSets::join_distinct(LocationSet a, LocationSet b) {
  const auto both = [&](uint32_t key, uint32_t x, uint32_t y) {
    if (key >= Tries::kHigh)
      return raw(join(wrap(x), wrap(y)));
    const ObjectId object(key);
    const bool heap = model_.program().objects[object].kind == ObjectKind::Heap;
    return tries_.cached(heap ? kJoinHeapGroups : kJoinGroups, x, y, [&] {
      Group all = groups_[x];
      all.insert(all.end(), groups_[y].begin(), groups_[y].end());
      return normalize(object, std::move(all), is_newest(x) && is_newest(y));
    });
  };
  return wrap(tries_.merge<Same::Itself>(kJoin, raw(std::min(a, b)), raw(std::max(a, b)),
                                         Tries::keep, Tries::keep, both));
}

LocationSet LocationSets::join(std::span<const LocationSet> sets) {
  if (sets.size() <= 1)
    return sets.empty() ? LocationSet::Empty : sets.front();
  const LocationSet low = join(sets.first(sets.size() / 2));
  return join(low, join(sets.subspan(sets.size() / 2)));
}

bool LocationSets::is_one_location(LocationSet set) const {
  std::optional<Offsets> first;
  bool one = object_count(set) == 1;
  if (one)
    for_each(set, [&](const Location &each) {
      one = one && first.value_or(each.offsets) == each.offsets;
      first = each.offsets;
    });
  return one;
}

LocationSet LocationSets::without(LocationSet set, LocationSet removed) {
  return wrap(tries_.merge<Same::Nothing>(kWithout, raw(set), raw(removed), Tries::keep,
                                          Tries::drop,
                                          [](uint32_t, uint32_t, uint32_t) { return 0U; }));
}

LocationSet LocationSets::only(LocationSet set, LocationSet kept) {
  return wrap(tries_.merge<Same::Itself>(kOnly, raw(set), raw(kept), Tries::drop, Tries::drop,
                                         [](uint32_t, uint32_t x, uint32_t) { return x; }));
}

LocationSet LocationSets::changed(LocationSet set, LocationSet before) {
  const auto both = [&](uint32_t key, uint32_t x, uint32_t y) {
    return key >= Tries::kHigh ? raw(changed(wrap(x), wrap(y))) : x;
  };
  return wrap(
      tries_.merge<Same::Nothing>(kChanged, raw(set), raw(before), Tries::keep, Tries::drop, both));
}

LocationSet LocationSets::objects(LocationSet set) {
  return wrap(
      tries_.transform(kObjects, 0, raw(bare(set)), [](uint32_t, uint32_t) { return kAtStart; }));
}

LocationSet LocationSets::widen(LocationSet set, LocationSet bound) {
  const auto both = [&](uint32_t, uint32_t x, uint32_t y) {
    return groups_[y].front().first.spread == Spread::Saturated ? y : x;
  };
  return wrap(tries_.merge<Same::Itself>(kWiden, raw(set), raw(bare(bound)), Tries::keep,
                                         Tries::drop, both));
}

LocationSet LocationSets::parts_meeting(LocationSet set, PlaneId plane) {
  // Few parts meet any one plane, so a test of each costs less than caching the subtrees.
  set = parts(set);
  const auto meeting = [&] {
    boost::container::small_vector<LocationSet, 8> found;
    work_ += object_count(set) / 8;
    if (std::exchange(listed_, set) != set) {
      listed_parts_.clear();
      for_each_part(
          set, [&](PlaneId other, LocationSet part) { listed_parts_.emplace_back(other, part); });
    }
    for (const auto &[other, part] : listed_parts_)
      if (planes_.meet(plane, other))
        found.push_back(part);
    return raw(join({found.data(), found.size()}));
  };
  return wrap(object_count(set) <= 1 ? meeting()
                                     : tries_.cached(kMeeting, raw(set), plane.index, meeting));
}

LocationSet LocationSets::only_meeting(LocationSet set, PlaneId plane) {
  const auto kept = [&](uint32_t key, uint32_t part) {
    return planes_.meet(plane, PlaneId(key - Tries::kHigh)) ? part : 0;
  };
  return join(bare(set), wrap(tries_.transform(kOnlyMeeting, plane.index, raw(parts(set)), kept)));
}

void LocationSets::merge_objects(std::span<const std::pair<ObjectId, ObjectId>> merges) {
  stand_ins_.resize(model_.program().objects.size());
  for (const auto &[member, stand_in] : merges)
    stand_ins_[member] = stand_in;
  stands_for_.clear();
  for (ObjectId id : stand_ins_.ids())
    if (ObjectId &own = stand_ins_[id]; own) {
      own = stand_ins_[own];
      const LocationSet any_byte = wrap(tries_.leaf(id.index, kAnyByte));
      stands_for_[own] = join(stands_for_[own], any_byte);
      merged_ = join(merged_, any_byte);
    }
  ++merges_;
}

LocationSet LocationSets::renamed(LocationSet set) {
  const auto entry = [&](uint32_t key, uint32_t value) {
    if (key >= Tries::kHigh)
      return raw(in_plane(PlaneId(key - Tries::kHigh), renamed(wrap(value))));
    if (!is_merged(ObjectId(key)))
      return tries_.leaf(key, value);
    LocationSet all = LocationSet::Empty;
    for (const auto &[offsets, plane] : groups_[value])
      all = join(all, of(Location{ObjectId(key), offsets, plane}));
    return raw(all);
  };
  return wrap(tries_.fold(kRenamed, merges_, raw(set), entry,
                          [&](uint32_t a, uint32_t b) { return raw(join(wrap(a), wrap(b))); }));
}

LocationSet LocationSets::unmerged(LocationSet set) {
  for_each_object(only(set, merged_), [&](ObjectId id) {
    if (const auto members = stands_for_.find(id); members != stands_for_.end())
      set = join(set, members->second);
  });
  return set;
}

LocationSet LocationSets::without_planes(LocationSet set) {
  return map({kWithoutPlanes}, 0, aged(set), [](const Location &each) {
    return std::array{Location{each.object, each.offsets}};
  });
}

LocationSet LocationSets::aged(LocationSet set) {
  return wrap(tries_.transform(kAged, 0, raw(set), [&](uint32_t key, uint32_t value) {
    return key >= Tries::kHigh ? value : aged_[value];
  }));
}

size_t LocationSets::AccessHash::operator()(const Access &access) const {
  size_t seed = hash_value(access.step.by);
  boost::hash_combine(seed, access.size * 2 + (access.stores ? 1 : 0));
  boost::hash_combine(seed, access.plane.index);
  return seed;
}

AccessId LocationSets::intern(const Access &access) {
  const auto [entry, added] = access_ids_.try_emplace(access, AccessId(accesses_.size()));
  const AccessId id = entry->second;
  if (!added)
    return id;
  if (accesses_.add(access).index >> (32 - kFoldBits) != 0)
    throw std::length_error("too many distinct accesses");
  kinds_.push_back(id);
  if (access.size > 0 && access.view != View::Typed && !access.converts && !access.unless_base) {
    const AccessId kind = intern(Access{.size = -1,
                                        .declared_pointers = access.declared_pointers,
                                        .stores = access.stores,
                                        .view = access.view});
    kinds_[id] = kind;
  }
  return id;
}

LocationSet LocationSets::unsettled(LocationSet set) {
  if (object_count(set) <= limits::kObjectsUnsplit || model_.kind() == Model::Paper)
    return set;
  return wrap(tries_.transform(kUnsettled, 0, raw(set), [&](uint32_t key, uint32_t group) {
    return group == kAnyByte || !has_cells(model_.program().objects[ObjectId(key)]) ? 0 : group;
  }));
}

LocationSets::Fold LocationSets::new_fold() {
  if (next_fold_ >> kFoldBits != 0)
    throw std::logic_error("out of cache tags");
  return {next_fold_++};
}

template <class Move>
LocationSet LocationSets::move_each(Tries::Tag tag, uint32_t argument, LocationSet set,
                                    const Move &move) {
  const LocationSet moving = unsettled(set);
  const LocationSet result =
      join(without(set, moving), map({tag}, argument, moving,
                                     [&](const Location &from) { return std::array{move(from)}; }));
  if (model_.kind() != Model::Paper)
    return result;
  const bool reaches_t = fold<bool>(
      {kReachesT}, intern(Access{.size = -1, .plane = PlaneId(tag)}), argument, set,
      [&](const Location &from) { return move(from).object == kAnywhere; }, std::logical_or());
  return reaches_t ? join(result, of(kAnywhere)) : result;
}

LocationSet LocationSets::shift(LocationSet set, AccessId step) {
  const Step by = accesses_[step].step;
  if (by == Step{})
    return set;
  return move_each(kShift, step.index, set,
                   [&](const Location &from) { return model_.shift(from, by); });
}

LocationSet LocationSets::mask(LocationSet set, Op op, int64_t bits) {
  const AccessId name = intern(Access{.size = bits});
  return move_each(op == Op::And ? kAnd : kOr, name.index, set,
                   [&](const Location &from) { return model_.mask(from, op, bits); });
}

} // namespace lfcpa
