#include "memory/sets.h"

#include <algorithm>
#include <stdexcept>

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
  kFirstFold
};

/// How many offsets of one object a set keeps apart. Heap objects get fewer: their cells are
/// never killed, and a pool's offsets have no end.
constexpr size_t kMostOffsets = 16;
constexpr size_t kMostHeapOffsets = 8;

constexpr uint32_t kLargestUnsplit = 8;

using Same = Tries::Same;

} // namespace

LocationSets::LocationSets(const MemoryModel &model, uint64_t &work)
    : model_(model), work_(work), tries_(work), groups_(1), next_fold_(kFirstFold) {
  intern(Group{Offsets{}});
  intern(Group{hull(Offsets::at(0), Offsets::at(1))});
}

uint32_t LocationSets::intern(const Group &group) {
  const auto [entry, added] = group_ids_.try_emplace(group, groups_.size());
  if (added)
    groups_.push_back(group);
  return entry->second;
}

uint32_t LocationSets::normalize(ObjectId object, Group group) {
  work_ += group.size();
  // "Any byte" already stands for every other offset.
  std::replace(group.begin(), group.end(), Offsets::every(1), groups_[kAnyByte].front());
  std::sort(group.begin(), group.end());
  group.erase(std::unique(group.begin(), group.end()), group.end());
  const bool heap = model_.program().objects[object].kind == ObjectKind::Heap;
  const bool saturated = std::any_of(group.begin(), group.end(), [](const Offsets &offsets) {
    return offsets.spread == Spread::Saturated;
  });
  if (group.size() > (saturated ? 1 : heap ? kMostHeapOffsets : kMostOffsets)) {
    Offsets all = group.front();
    for (size_t i = 1; i < group.size(); ++i)
      all = hull(all, group[i]);
    group = {all};
  }
  return group.empty() ? 0 : intern(group);
}

LocationSet LocationSets::of(const Location &location) {
  if (location.offsets == Offsets{} ||
      (!has_cells(model_.program().objects[location.object]) && !location.is_recorded()))
    return of(location.object);
  return wrap(tries_.leaf(location.object.index, normalize(location.object, {location.offsets})));
}

LocationSet LocationSets::of(const Operand &constant) {
  if (const ObjectId object = constant.object())
    return of(Location{object, Offsets::at(0) + Offsets::at(constant.value)});
  return of(constant.value == 0 ? kNull : kNumber);
}

LocationSet LocationSets::join_distinct(LocationSet a, LocationSet b) {
  const auto both = [&](uint32_t key, uint32_t x, uint32_t y) {
    const ObjectId object(key);
    const bool heap = model_.program().objects[object].kind == ObjectKind::Heap;
    return tries_.cached(heap ? kJoinHeapGroups : kJoinGroups, x, y, [&] {
      Group all = groups_[x];
      all.insert(all.end(), groups_[y].begin(), groups_[y].end());
      return normalize(object, std::move(all));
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
  size_t count = 0;
  if (object_count(set) == 1)
    for_each(set, [&](const Location &) { ++count; });
  return count == 1;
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
  return wrap(tries_.merge<Same::Nothing>(kChanged, raw(set), raw(before), Tries::keep, Tries::drop,
                                          [](uint32_t, uint32_t x, uint32_t) { return x; }));
}

LocationSet LocationSets::objects(LocationSet set) {
  return wrap(tries_.transform(kObjects, 0, raw(set), [](uint32_t, uint32_t) { return kAtStart; }));
}

LocationSet LocationSets::widen(LocationSet set, LocationSet bound) {
  const auto both = [&](uint32_t, uint32_t x, uint32_t y) {
    return groups_[y].front().spread == Spread::Saturated ? y : x;
  };
  return wrap(
      tries_.merge<Same::Itself>(kWiden, raw(set), raw(bound), Tries::keep, Tries::drop, both));
}

AccessId LocationSets::intern(const Access &access) {
  const auto [entry, added] = access_ids_.try_emplace(access, AccessId(accesses_.size()));
  const AccessId id = entry->second;
  if (!added)
    return id;
  if (accesses_.add(access).index >> (32 - kFoldBits) != 0)
    throw std::length_error("too many distinct accesses");
  kinds_.push_back(id);
  if (access.size > 0) {
    const AccessId kind = intern(
        Access{.size = -1, .declared_pointers = access.declared_pointers, .stores = access.stores});
    kinds_[id] = kind;
  }
  return id;
}

LocationSet LocationSets::unsettled(LocationSet set) {
  if (object_count(set) <= kLargestUnsplit || model_.kind() == Model::Paper)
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
  const auto change = [&](uint32_t key, uint32_t group) {
    Group moved;
    for (const Offsets &offsets : groups_[group]) {
      work_ += kLocationWork;
      if (const Location to = move(Location{ObjectId(key), offsets}); to.object.index == key)
        moved.push_back(to.offsets);
    }
    return normalize(ObjectId(key), std::move(moved));
  };
  const LocationSet moving = unsettled(set);
  const LocationSet result =
      join(without(set, moving), wrap(tries_.transform(tag, argument, raw(moving), change)));
  if (model_.kind() != Model::Paper)
    return result;
  const bool reaches_t = fold<bool>(
      {kReachesT}, AccessId(tag), argument, set,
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
