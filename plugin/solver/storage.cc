#include "solver/storage.h"

namespace lfcpa {

Storage::Storage(Domain &domain, const PreAnalysis &pre, const Sharing &sharing,
                 const NewestBlocks &newest, Table<ObjectId, bool> given_up, bool all_cells)
    : domain_(domain), pre_(pre), sharing_(sharing), cells_(domain.model),
      given_up_(std::move(given_up)) {
  const Program &program = domain.program;
  Table<FunctionId, std::vector<CellId>> owned(program.functions.size());
  for (ObjectId id : program.objects.ids()) {
    flat_.push_back(given_up_[id] || sharing.objects[id].concurrent);
    if ((flat_[id] || domain.sets.holds(domain.read_only, id)) && !all_cells)
      continue;
    const auto [reads, writes] = pre.accessed(id);
    cells_.add(id, reads, writes, sharing.objects[id].one_cell);
    if (!flat_[id] && newest.follows(id))
      cells_.add_newest(id);
    for (CellId cell(tracked_.size()); cell.index < cells_.size(); ++cell.index) {
      tracked_.push_back(!flat_[id] && (cells_.has_newest(id) || pre.written(cells_[cell].region)));
      if (const FunctionId owner = sharing.objects[id].owner)
        owned[owner].push_back(cell);
    }
  }
  initial_.resize(cells_.size());
  for (const std::vector<CellId> &cells : owned)
    owned_.push_back(domain.states.of(cells));
  escaped_ = tracked_where([&](ObjectId id) { return pre.escaped(id); });
  retained_ =
      tracked_where([&](ObjectId id) { return sharing.objects[id].retained && !pre.escaped(id); });
}

CellSet Storage::tracked_where(const std::function<bool(ObjectId)> &test) {
  std::vector<CellId> found;
  for (CellId cell : cells_.ids())
    if (tracked_[cell] && test(cells_[cell].region.location.object))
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
  if (known)
    return *known;
  const ObjectId object = region.location.object;
  if (flat_[object])
    return known.emplace(flat_contents(region));
  // Each new block brings its first values. Those of one that an entry point has made, and given
  // to outside code, come along no path.
  const bool empty = cells_.layered(object) || (cells_.has_newest(object) &&
                                                (region.location.newest || !pre_.escaped(object)));
  return known.emplace(empty ? LocationSet::Empty : domain_.initial.of(region));
}

LocationSet Storage::untracked(const Region &region) {
  LocationSets &sets = domain_.sets;
  const ObjectId object = region.location.object;
  if (object == kAnywhere)
    return sets.of(kAnywhere);
  if (const auto known = untracked_.find(region); known != untracked_.end())
    return known->second;
  if (flat_[object])
    return untracked_[region] = flat_contents(region);
  LocationSet found = pre_.lent(region);
  if (cells_.layered(object) || !pre_.written(region)) {
    found = sets.join(found, domain_.initial.of(region));
  } else {
    for (CellId cell : cells_.overlapping(region))
      if (!tracked_[cell])
        found = sets.join(found, initial(cell));
    if (cells_.coarsened(object))
      found = sets.join(found, domain_.approximated);
  }
  // Most regions are one tracked word, and not worth an entry.
  if (found == LocationSet::Empty && region.location.offsets.exact() &&
      region.size <= domain_.program.pointer_size)
    return found;
  return untracked_[region] = domain_.seen(found, region.location.plane);
}

} // namespace lfcpa
