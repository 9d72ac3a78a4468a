#include "solver/storage.h"

namespace lfcpa {

/// The work of looking at a region for the first time.
constexpr uint64_t kRegionWork = 8;

Storage::Storage(Domain &domain, const PreAnalysis &pre, const Sharing &sharing, const Cells &cells,
                 Table<ObjectId, bool> given_up)
    : domain_(domain), pre_(pre), sharing_(sharing), cells_(cells), given_up_(std::move(given_up)),
      kinds_(cells.size()), initial_(cells.size()), owned_(domain.program.functions.size()),
      tracked_fold_(domain.sets.new_fold()), touched_fold_(domain.sets.new_fold()),
      untracked_fold_(domain.sets.new_fold()), killed_fold_(domain.sets.new_fold()) {
  const Program &program = domain.program;
  std::vector<LocationSet> flat_objects;
  for (ObjectId id : program.objects.ids()) {
    // The later phases could not follow what the pre-analysis cut from such an object's sets.
    if (pre.overflowed() && domain.sets.holds(pre.contents(id), kApproximated))
      given_up_[id] = true;
    given_up_[id] = given_up_[id] && !pre.is_folded(id);
    flat_.push_back(given_up_[id] || pre.is_folded(id) || sharing.objects[id].concurrent);
    if (flat_[id] && has_cells(program.objects[id]) && domain.model.kind() != Model::Paper)
      flat_objects.push_back(domain.sets.of(id));
  }
  flat_objects_ = domain.sets.join(flat_objects);

  Table<FunctionId, std::vector<CellId>> owned(program.functions.size());
  for (CellId cell : cells.ids()) {
    const ObjectId id = cells[cell].region.location.object;
    const Object &object = program.objects[id];
    const bool automatic = object.kind == ObjectKind::Local && sharing.objects[id].one_cell;
    owners_.push_back(automatic ? object.function : FunctionId());
    if (owners_.back())
      owned[object.function].push_back(cell);
  }
  for (FunctionId function : program.functions.ids())
    owned_[function] = domain.states.of(owned[function]);
  for (CellId cell : cells.overlapping({{kUnknown, {}}, kEndless})) {
    witness_ = domain.states.of(cell);
    kinds_[cell] = Kind::Tracked;
    initial_[cell] = domain.approximated;
  }
  escaped_ = tracked_where([&](ObjectId id) { return pre.escaped(id); });
  weak_ = tracked_where([&](ObjectId id) { return !sharing.objects[id].one_cell; });
  killable_ = tracked_where([&](ObjectId id) { return sharing.objects[id].one_cell; });
  retained_ =
      tracked_where([&](ObjectId id) { return sharing.objects[id].retained && !pre.escaped(id); });
}

bool Storage::is_tracked(CellId cell) {
  if (kinds_[cell] == Kind::NotKnownYet) {
    const Region &region = cells_[cell].region;
    const bool varies = !flat_[region.location.object] && pre_.written(region);
    kinds_[cell] = varies ? Kind::Tracked : Kind::Untracked;
  }
  return kinds_[cell] == Kind::Tracked;
}

CellSet Storage::tracked_where(const std::function<bool(ObjectId)> &test) {
  std::vector<CellId> found;
  for (CellId cell : cells_.ids())
    if (test(cells_[cell].region.location.object) && is_tracked(cell))
      found.push_back(cell);
  return domain_.states.of(found);
}

LocationSet Storage::flat_contents(const Region &region) {
  const LocationSet contents = pre_.contents(region);
  return given_up_[region.location.object] && pre_.written(region)
             ? domain_.sets.join(contents, domain_.approximated)
             : contents;
}

LocationSet Storage::initial(CellId cell) {
  std::optional<LocationSet> &known = initial_[cell];
  const Region &region = cells_[cell].region;
  if (!known && flat_[region.location.object])
    known = flat_contents(region);
  else if (!known)
    known =
        cells_.layered(region.location.object) ? LocationSet::Empty : domain_.initial.of(region);
  return *known;
}

const Storage::RegionCells &Storage::cells_at(const Region &region, bool stores) {
  auto &known = by_region_[stores && cells_.layered(region.location.object) ? 1 : 0];
  if (const auto found = known.find(region); found != known.end())
    return found->second;
  std::vector<CellId> cells;
  if (region.location.object == kAnywhere)
    for (CellId cell : cells_.ids())
      cells.push_back(cell);
  else
    cells = stores ? cells_.receiving(region) : cells_.overlapping(region);
  domain_.spend(kRegionWork + cells.size());
  RegionCells found{.all = domain_.states.of(cells)};
  const bool all_tracked =
      std::erase_if(cells, [&](CellId cell) { return !is_tracked(cell); }) == 0;
  found.tracked = all_tracked ? found.all : domain_.states.of(cells);
  return known.emplace(region, found).first->second;
}

std::optional<Footprint> Storage::touch(const Location &pointer, AccessId access) const {
  if (pointer.object == kAnywhere)
    return Footprint{{pointer, 0}};
  return domain_.model.touch(pointer, domain_.sets.access(access));
}

CellSet Storage::gather(LocationSets::Fold fold, LocationSet pointer, AccessId access,
                        CellSet RegionCells::*which) {
  States &states = domain_.states;
  const bool stores = domain_.sets.access(access).stores;
  const auto each = [&](const Location &location) {
    const auto footprint = touch(location, access);
    return footprint ? cells_at(footprint->region, stores).*which : CellSet::Empty;
  };
  return domain_.sets.fold<CellSet>(fold, access, 0, pointer, each,
                                    [&](CellSet a, CellSet b) { return states.unite(a, b); });
}

CellSet Storage::tracked(LocationSet pointer, AccessId access) {
  LocationSets &sets = domain_.sets;
  const CellSet cells =
      gather(tracked_fold_, sets.without(pointer, flat_objects_), access, &RegionCells::tracked);
  const bool loads_folded =
      sets.only(pointer, pre_.folded()) != LocationSet::Empty && !sets.access(access).stores;
  return loads_folded ? domain_.states.unite(cells, witness_) : cells;
}

CellSet Storage::touched(LocationSet pointer, AccessId access) {
  return gather(touched_fold_, pointer, access, &RegionCells::all);
}

LocationSet Storage::untracked(const Region &region) {
  const ObjectId object = region.location.object;
  if (object == kAnywhere)
    return domain_.sets.of(kAnywhere);
  if (const auto known = untracked_.find(region); known != untracked_.end())
    return known->second;
  domain_.spend(kRegionWork);
  LocationSet found = LocationSet::Empty;
  if (flat_[object]) {
    found = flat_contents(region);
  } else if (cells_.layered(object) || !pre_.written(region)) {
    found = domain_.initial.of(region);
  } else {
    const RegionCells cells = cells_at(region, false);
    found = initial(domain_.states.subtract(cells.all, cells.tracked));
  }
  return untracked_[region] = found;
}

LocationSet Storage::untracked(LocationSet pointer, AccessId access) {
  LocationSets &sets = domain_.sets;
  const auto each = [&](const Location &location) {
    const auto footprint = touch(location, access);
    return footprint ? untracked(footprint->region) : LocationSet::Empty;
  };
  return sets.fold<LocationSet>(untracked_fold_, access, 0, pointer, each,
                                [&](LocationSet a, LocationSet b) { return sets.join(a, b); });
}

Storage::Reading Storage::reading(LocationSet pointer, AccessId access) {
  const uint64_t key = uint64_t{access.index} << 32 | static_cast<uint32_t>(pointer);
  if (const auto known = readings_.find(key); known != readings_.end())
    return known->second;
  Reading found{domain_.sets.join(untracked(pointer, access), domain_.loaded_from_special(pointer)),
                tracked(pointer, access)};
  // Through `unknown` a load gives `unknown`, whether or not outside code has run.
  if (domain_.sets.holds(pointer, kUnknown))
    found.cells = domain_.states.subtract(found.cells, witness_);
  return readings_[key] = found;
}

CellSet Storage::killed(LocationSet targets, AccessId access) {
  LocationSets &sets = domain_.sets;
  if (!sets.is_one_location(targets))
    return CellSet::Empty;
  const auto each = [&](const Location &location) {
    const auto footprint = domain_.model.touch(location, sets.access(access));
    if (!footprint || !footprint->definite || !sharing_.objects[location.object].one_cell ||
        flat_[location.object])
      return CellSet::Empty;
    const ByteRange bytes = extent_of(footprint->region);
    std::vector<CellId> found = cells_.overlapping(footprint->region);
    std::erase_if(found, [&](CellId cell) {
      return cells_[cell].extent.begin < bytes.begin || cells_[cell].extent.end > bytes.end;
    });
    return domain_.states.of(found);
  };
  return sets.fold<CellSet>(killed_fold_, access, 0, targets, each,
                            [](CellSet, CellSet only) { return only; });
}

} // namespace lfcpa
