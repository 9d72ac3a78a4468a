#include "solver/conditions/conditions.h"

#include <algorithm>

namespace lfcpa {

Conditions::Conditions(Domain &domain, const PreAnalysis &pre, const Sharing &sharing)
    : domain_(domain), sharing_(sharing), equal_fold_(domain.sets.new_fold()),
      unequal_fold_(domain.sets.new_fold()), guards_(domain.program.functions.size()) {
  LocationSets &sets = domain.sets;
  std::vector<LocationSet> heap;
  std::vector<LocationSet> present{domain.approximated, sets.of(kUninitialized)};
  std::vector<LocationSet> unsteady{domain.unknown, domain.number};
  for (ObjectId id(kSpecialObjects); id.index < domain.program.objects.size(); ++id.index) {
    const Object &object = domain.program.objects[id];
    if (object.kind == ObjectKind::Heap)
      heap.push_back(sets.of(id));
    else if (!object.many && !sets.is_merged(id) &&
             (object.kind == ObjectKind::Function ? !!object.function : object.defined))
      present.push_back(sets.of(id));
    if (sharing.objects[id].concurrent || pre.exposed(id))
      unsteady.push_back(sets.of(id));
  }
  heap_ = sets.join(heap);
  present_ = sets.join(present);
  std::vector<FunctionId> callees_first = pre.reachable();
  std::ranges::sort(callees_first, {}, [&](FunctionId id) { return sharing.functions[id].rank; });
  Repeats::Given given{sets.join(unsteady), heap_, quiet_functions(domain.program, callees_first)};
  given.callees.resize(guards_.size());
  for (FunctionId id : callees_first) {
    guards_[id] =
        std::make_unique<Guards>(domain, pre, id, Repeats(domain, pre, id, given), guards_);
    given.callees[id] = &guards_[id]->repeats();
  }
}

LocationSet Conditions::accessed(LocationSet set, Accessed how) {
  LocationSets &sets = domain_.sets;
  if (how == Accessed::Far)
    return sets.holds(set, kUninitialized) ? sets.without(set, sets.of(kUninitialized)) : set;
  return sets.holds(set, kNull) || sets.holds(set, kUninitialized)
             ? sets.without(set, domain_.invalid)
             : set;
}

LocationSet Conditions::with_failures(LocationSet set) {
  LocationSets &sets = domain_.sets;
  return sets.without(sets.bare(set), present_) == LocationSet::Empty
             ? set
             : sets.join(set, domain_.null);
}

LocationSet Conditions::equal_to_null(LocationSet set) {
  LocationSets &sets = domain_.sets;
  const LocationSet kept =
      sets.only(with_failures(set), sets.join(domain_.invalid, domain_.approximated));
  return sets.objects(kept);
}

/// Any index into an array of one element gives that element, even the index that is past its end.
bool Conditions::is_one_offset(const Location &location) const {
  if (!location.offsets.exact())
    return false;
  const Program &program = domain_.program;
  return std::ranges::none_of(
      domain_.model.layout().parts_at(location.object, location.offsets.first),
      [&](const Layout::Part &part) {
        const Type &type = program.types[part.type];
        return type.kind == TypeKind::Array && type.size <= program.types[type.target].size;
      });
}

/// Whether no other object can ever be at this address. Constants can be merged, and an address
/// past the end can be the start of a neighbour.
bool Conditions::is_solid(const Location &location) const {
  const Object &object = domain_.program.objects[location.object];
  if (!object.defined || object.replaceable || domain_.sets.is_merged(location.object))
    return false;
  if (object.kind == ObjectKind::Function)
    return object.function && !domain_.program.functions[object.function].synthetic;
  return (object.kind == ObjectKind::Global || object.kind == ObjectKind::Local) &&
         !object.read_only && !object.artificial && is_one_offset(location) &&
         location.offsets.first >= 0 && location.offsets.first < object.size &&
         object.size < kEndless;
}

LocationSet Conditions::equal(LocationSet set, const Location &other) {
  LocationSets &sets = domain_.sets;
  if (!is_solid(other))
    return set;
  return sets.map(
      equal_fold_, static_cast<uint32_t>(sets.of(other)), set, [&](const Location &each) {
        const bool differs =
            each.object == kNull ||
            (is_solid(each) && (each.object != other.object || each.offsets != other.offsets));
        return differs ? Locations{} : Locations{each};
      });
}

LocationSet Conditions::unequal(LocationSet set, const Location &other) {
  LocationSets &sets = domain_.sets;
  const Sharing::OfObject &shared = sharing_.objects[other.object];
  const Object &object = domain_.program.objects[other.object];
  const bool one_address =
      other == Location{kNull} ||
      (object.kind != ObjectKind::Special && is_one_offset(other) && shared.one_cell &&
       (object.kind == ObjectKind::Global || !shared.concurrent) &&
       object.kind != ObjectKind::String && !object.replaceable);
  if (!one_address || !sets.holds(set, other.object))
    return set;
  return sets.map(
      unequal_fold_, static_cast<uint32_t>(sets.of(other)), set, [&](const Location &each) {
        return each.object == other.object && each.offsets == other.offsets ? Locations{}
                                                                            : Locations{each};
      });
}

LocationSet Conditions::compared(LocationSet set, const Guard &guard, LocationSet other) {
  LocationSets &sets = domain_.sets;
  if (other == LocationSet::Empty)
    return other;
  if (!sets.is_one_location(other))
    return sets.join(set, sets.only(other, domain_.approximated));
  LocationSet kept = LocationSet::Empty;
  sets.for_each_part(set, [&](PlaneId plane, LocationSet part) {
    kept = sets.join(kept, sets.in_plane(plane, compared(part, guard, other)));
  });
  set = sets.bare(set);
  Location address;
  sets.for_each(other, [&](const Location &each) { address = {each.object, each.offsets}; });
  if (guard.kind == Guard::Kind::Unequal)
    return sets.join(kept, unequal(set, address));
  return sets.join(kept,
                   guard.other == Operand::integer(0) ? equal_to_null(set) : equal(set, address));
}

} // namespace lfcpa
