#include "solver/extractors.h"

namespace lfcpa {
namespace {

uint64_t key_of(LocationSet pointer, AccessId access) {
  return uint64_t{access.index} << 32 | static_cast<uint32_t>(pointer);
}

} // namespace

Extractors::Extractors(Domain &domain, Storage &storage, Scope scope)
    : domain_(domain), storage_(storage), scope_(scope), cells_fold_(domain.sets.new_fold()),
      fixed_fold_(domain.sets.new_fold()) {
  std::vector<LocationSet> layered;
  for (ObjectId id : domain.program.objects.ids())
    if (storage.cells().layered(id))
      layered.push_back(domain.sets.of(id));
  layered_ = domain.sets.join(layered);
  if (scope == Scope::All || domain.model.kind() == Model::Paper)
    return;
  std::vector<LocationSet> flat{domain.read_only};
  for (ObjectId id : domain.program.objects.ids())
    if (storage.is_flat(id) && has_cells(domain.program.objects[id]))
      flat.push_back(domain.sets.of(id));
  flat_ = domain.sets.join(flat);
}

CellSet Extractors::cells_at(const Region &bytes, bool stores) {
  const Cells &all = storage_.cells();
  Region region = bytes;
  region.location.plane = {};
  auto &known = by_region_[stores && all.layered(region.location.object) ? 1 : 0];
  if (const auto found = known.find(region); found != known.end())
    return found->second;
  std::vector<CellId> cells;
  if (region.location.object == kAnywhere)
    for (CellId cell : all.ids())
      cells.push_back(cell);
  else
    cells = stores ? all.receiving(region) : all.overlapping(region);
  // Most regions are one cell, which is found again as quickly as it would be looked up.
  const bool cheap =
      cells.size() <= 1 && region.location.offsets.exact() && !all.layered(region.location.object);
  domain_.spend(cheap ? 1 : 8 + cells.size());
  if (scope_ == Scope::Tracked)
    std::erase_if(cells, [&](CellId cell) { return !storage_.is_tracked(cell); });
  const CellSet found = domain_.states.of(cells);
  return cheap ? found : known[region] = found;
}

/// The paper's lval of `*pointer`, as cells.
Extractors::Reached Extractors::lval(LocationSet pointer, AccessId id) {
  LocationSets &sets = domain_.sets;
  States &states = domain_.states;
  const Access access = sets.access(id);
  pointer = sets.without(sets.bare(pointer), flat_);
  Reached reached;
  const auto add = [&](PlaneId plane, CellSet cells) {
    auto found = std::ranges::find(reached, plane, &Reached::value_type::first);
    if (found != reached.end())
      found->second = states.unite(found->second, cells);
    else if (cells != CellSet::Empty)
      reached.emplace_back(plane, cells);
  };
  const auto each = [&](const Location &location, const auto &visit) {
    if (location.object == kAnywhere)
      visit(kAnyPlane, cells_at({location, 0}, access.stores));
    domain_.lval(location, access, [&](Footprint footprint) {
      footprint.region.location.newest = location.newest;
      visit(footprint.region.location.plane, cells_at(footprint.region, access.stores));
    });
  };
  if (const PlaneId plane = domain_.typed.only_plane(access)) {
    const auto unite = [&](CellSet a, CellSet b) { return states.unite(a, b); };
    const auto cells = [&](const Location &location) {
      CellSet found = CellSet::Empty;
      each(location, [&](PlaneId, CellSet more) { found = unite(found, more); });
      return found;
    };
    add(plane, sets.fold<CellSet>(cells_fold_, id, 0, pointer, cells, unite));
  } else {
    domain_.spend(4 * sets.object_count(pointer));
    sets.for_each(pointer, [&](const Location &location) { each(location, add); });
  }
  return reached;
}

CellSet Extractors::must(LocationSet targets, AccessId access) {
  std::vector<CellId> found;
  if (!domain_.sets.is_one_location(targets) ||
      domain_.filter(targets, access) == LocationSet::Empty)
    return CellSet::Empty;
  const Cells &cells = storage_.cells();
  domain_.sets.for_each(targets, [&](const Location &location) {
    auto footprint = domain_.model.touch(location, domain_.sets.access(access));
    const TypeId base = domain_.sets.access(access).unless_base;
    if (!footprint || !footprint->definite || !storage_.is_killable(location) ||
        (base && is_base(domain_.program, location, base)))
      return;
    footprint->region.location.newest = location.newest;
    const ByteRange bytes = extent_of(footprint->region);
    found = cells.overlapping(footprint->region);
    std::erase_if(found, [&](CellId cell) {
      return cells[cell].extent.begin < bytes.begin || cells[cell].extent.end > bytes.end ||
             (scope_ == Scope::Tracked && !storage_.is_tracked(cell));
    });
  });
  return domain_.states.of(found);
}

Extractors::Load Extractors::load(LocationSet pointer, AccessId id) {
  if (const auto known = loads_.find(key_of(pointer, id)); known != loads_.end())
    return known->second;
  LocationSets &sets = domain_.sets;
  const Access access = sets.access(id);
  const LocationSet through = domain_.loaded_through(pointer, id);
  Load load{.reached = lval(scope_ == Scope::All ? pointer : through, id)};
  for (const auto &[plane, cells] : load.reached)
    load.ref = domain_.states.unite(load.ref, cells);
  const auto join = [&](LocationSet a, LocationSet b) { return sets.join(a, b); };
  const auto untracked = [&](const Location &location) {
    LocationSet found = LocationSet::Empty;
    domain_.lval(location, access, [&](const Footprint &footprint) {
      found = join(found, storage_.untracked(footprint.region));
    });
    return found;
  };
  if (scope_ == Scope::Tracked)
    load.fixed = join(domain_.loaded_from_special(pointer, id),
                      sets.fold<LocationSet>(fixed_fold_, id, 0, through, untracked, join));
  return loads_[key_of(pointer, id)] = load;
}

Extractors::Store Extractors::store(LocationSet pointer, AccessId access) {
  if (const auto known = stores_.find(key_of(pointer, access)); known != stores_.end())
    return known->second;
  const LocationSet targets = domain_.targets(pointer);
  const bool weak = domain_.sets.access(access).weak;
  Store store{.kill = weak ? CellSet::Empty : must(targets, access),
              .outside = domain_.sets.holds(targets, kUnknown),
              .reached = lval(targets, access)};
  store.def = store.kill;
  for (const auto &[plane, cells] : store.reached)
    store.def = domain_.states.unite(store.def, cells);
  if (store.outside)
    store.def = domain_.states.unite(store.def, storage_.escaped());
  return stores_[key_of(pointer, access)] = store;
}

CellSet Extractors::renewed(ObjectId object) {
  return storage_.cells().has_newest(object) ? cells_at({{object, {}}, kEndless}, false)
                                             : CellSet::Empty;
}

Extractors::Renewal Extractors::renewal(ObjectId object, CellSet live) {
  States &states = domain_.states;
  const Cells &cells = storage_.cells();
  const CellSet def = states.intersect(renewed(object), live);
  const auto [entry, added] = renewals_.try_emplace(def);
  if (added) {
    std::vector<CellId> kill;
    std::vector<CellId> ref;
    states.for_each(def, [&](CellId cell) {
      if (cells[cell].region.location.newest)
        kill.push_back(cell);
      else
        ref.push_back(cells.newest(cell));
    });
    entry->second = {def, states.of(kill), states.of(ref)};
  }
  return entry->second;
}

State Extractors::effect(const Renewal &renewal, State before) {
  const Cells &cells = storage_.cells();
  return domain_.states.tabulate(renewal.def, [&](CellId cell) {
    const Region &region = cells[cell].region;
    return region.location.newest ? Held{domain_.initial.of(region), true}
                                  : Held{domain_.states.find(before, cells.newest(cell)).set};
  });
}

CellSet Extractors::widest_def(LocationSet pointer, AccessId id) {
  CellSet def = store(pointer, id).def;
  if (const LocationSet layered = domain_.sets.only(pointer, layered_);
      layered != LocationSet::Empty) {
    Access read = domain_.sets.access(id);
    read.stores = false;
    for (const auto &[plane, cells] : lval(layered, domain_.sets.intern(read)))
      def = domain_.states.unite(def, cells);
  }
  return def;
}

State Extractors::effect(const Store &store, LocationSet value, AccessId id, CellSet live) {
  States &states = domain_.states;
  const Access access = domain_.sets.access(id);
  State effect = states.assign(states.intersect(store.kill, live), {.killed = true});
  const auto add = [&](CellSet cells, LocationSet pointee) {
    effect = states.then(effect, states.assign(states.intersect(cells, live), {pointee}));
  };
  for (const auto &[plane, cells] : store.reached)
    add(cells, domain_.kept(value, plane, access));
  // The pointees have escaped by this store, so `unknown` covers them.
  if (store.outside && domain_.sets.without(domain_.kept(value, kAnyPlane, access),
                                            domain_.approximated) != LocationSet::Empty)
    add(storage_.escaped(),
        domain_.sets.join(domain_.unknown, domain_.sets.only(value, domain_.approximated)));
  return effect;
}

} // namespace lfcpa
