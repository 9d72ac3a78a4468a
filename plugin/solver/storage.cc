#include "solver/storage.h"

namespace lfcpa {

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
    if (pre.overflowed() && has_cells(program.objects[id]) &&
        domain.sets.holds(pre.contents({{id, {}}, kEndless}), kApproximated))
      given_up_[id] = true;
    flat_.push_back(given_up_[id] || sharing.objects[id].concurrent);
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
  escaped_ = tracked_where([&](ObjectId id) { return pre.escaped(id); });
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
  if (!known) {
    const Region &region = cells_[cell].region;
    known = flat_[region.location.object] ? flat_contents(region) : domain_.initial.of(region);
  }
  return *known;
}

std::vector<CellId> Storage::cells_at(const Location &pointer, AccessId access) {
  const auto footprint = domain_.model.touch(pointer, domain_.sets.access(access));
  std::vector<CellId> found;
  if ((footprint ? footprint->region.location : pointer).object == kAnywhere)
    for (CellId cell : cells_.ids())
      found.push_back(cell);
  else if (footprint)
    found = cells_.overlapping(footprint->region);
  domain_.spend(found.size());
  return found;
}

CellSet Storage::gather(LocationSets::Fold fold, LocationSet pointer, AccessId access,
                        bool tracked_only) {
  States &states = domain_.states;
  const auto each = [&](const Location &location) {
    std::vector<CellId> found = cells_at(location, access);
    if (tracked_only)
      std::erase_if(found, [&](CellId cell) { return !is_tracked(cell); });
    return states.of(found);
  };
  return domain_.sets.fold<CellSet>(fold, access, 0, pointer, each,
                                    [&](CellSet a, CellSet b) { return states.unite(a, b); });
}

CellSet Storage::tracked(LocationSet pointer, AccessId access) {
  return gather(tracked_fold_, domain_.sets.without(pointer, flat_objects_), access, true);
}

CellSet Storage::touched(LocationSet pointer, AccessId access) {
  return gather(touched_fold_, pointer, access, false);
}

LocationSet Storage::untracked(LocationSet pointer, AccessId access) {
  LocationSets &sets = domain_.sets;
  const auto each = [&](const Location &location) {
    const auto footprint = domain_.model.touch(location, sets.access(access));
    if (!footprint)
      return LocationSet::Empty;
    const Region &region = footprint->region;
    if (region.location.object == kAnywhere)
      return sets.of(kAnywhere);
    if (flat_[region.location.object])
      return flat_contents(region);
    if (!pre_.written(region))
      return domain_.initial.of(region);
    std::vector<LocationSet> parts;
    for (CellId cell : cells_at(location, access))
      if (!is_tracked(cell))
        parts.push_back(initial(cell));
    return sets.join(parts);
  };
  return sets.fold<LocationSet>(untracked_fold_, access, 0, pointer, each,
                                [&](LocationSet a, LocationSet b) { return sets.join(a, b); });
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
    std::vector<CellId> found = cells_at(location, access);
    std::erase_if(found, [&](CellId cell) {
      return cells_[cell].extent.begin < bytes.begin || cells_[cell].extent.end > bytes.end;
    });
    return domain_.states.of(found);
  };
  return sets.fold<CellSet>(killed_fold_, access, 0, targets, each,
                            [](CellSet, CellSet only) { return only; });
}

} // namespace lfcpa
