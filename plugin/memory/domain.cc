#include "memory/domain.h"

#include "ir/type_queries.h"
#include "memory/elements.h"

#include <algorithm>
#include <cstdlib>

namespace lfcpa {
namespace {

LocationSet set_of(LocationSets &sets, std::initializer_list<ObjectId> objects) {
  LocationSet all = LocationSet::Empty;
  for (ObjectId object : objects)
    all = sets.join(all, sets.of(object));
  return all;
}

template <class Test>
LocationSet objects_where(LocationSets &sets, const Program &program, const Test &test) {
  std::vector<LocationSet> found;
  for (ObjectId id : program.objects.ids())
    if (program.objects[id].kind != ObjectKind::Special && test(program.objects[id]))
      found.push_back(sets.of(id));
  return sets.join(found);
}

} // namespace

Domain::Domain(const Program &program, Model kind)
    : program(program), model(program, kind), typed(model), sets(model, typed.planes(), work),
      states(sets, work), initial(model, sets, typed), unknown(sets.of(kUnknown)),
      number(sets.of(kNumber)), null(sets.of(kNull)), near_null(sets.of(Location::near_null())),
      approximated(sets.of(kApproximated)), invalid(set_of(sets, {kNull, kUninitialized})),
      plain(sets.join(invalid, number)), no_address(sets.join(plain, approximated)),
      read_only(objects_where(sets, program,
                              [&](const Object &object) {
                                return (object.read_only || object.kind == ObjectKind::Function) &&
                                       kind != Model::Paper;
                              })),
      functions_(objects_where(
          sets, program, [](const Object &object) { return object.kind == ObjectKind::Function; })),
      literals_(objects_where(sets, program,
                              [&](const Object &object) {
                                return object.kind == ObjectKind::String ||
                                       (object.read_only && object.defined && !object.replaceable &&
                                        size_of(program, element_type(program, object.type)) == 1 &&
                                        std::ranges::all_of(object.initializers,
                                                            [](const Initializer &each) {
                                                              return each.target == kNumber;
                                                            }));
                              })),
      no_target_(set_of(sets, {kNull, kUninitialized, kApproximated})),
      no_origin_(set_of(sets, {kUninitialized, kNumber, kApproximated})),
      opaque_(set_of(sets, {kUnknown, kNumber, kAnywhere, kApproximated})),
      any_byte_(sets.intern(Access{.step = {Offsets::every(1)}})), vague_fold_(sets.new_fold()),
      filter_fold_(sets.new_fold()), advance_fold_(sets.new_fold()) {}

LocationSet Domain::targets(LocationSet pointer) {
  const LocationSet real = sets.without(sets.bare(pointer), no_target_);
  return program.null_is_valid && sets.holds(pointer, kNull) ? sets.join(real, unknown) : real;
}

LocationSet Domain::filter(LocationSet pointer, AccessId id) {
  if (!sets.access(id).filters)
    return sets.bare(pointer);
  const Access access = sets.access(id);
  return sets.map(filter_fold_, id.index, pointer,
                  [&](const Location &each) { return typed.filter(each, access); });
}

LocationSet Domain::loaded_through(LocationSet pointer, AccessId id) {
  const Access &access = sets.access(id);
  if (access.view == View::Untyped)
    return sets.bare(pointer);
  return sets.without(is_narrow_number(access) ? sets.only(pointer, read_only) : sets.bare(pointer),
                      literals_);
}

LocationSet Domain::loaded_from_special(LocationSet pointer, AccessId id) {
  const Access &access = sets.access(id);
  LocationSet found = sets.only(pointer, is_narrow_number(access) ? approximated : opaque_);
  if (access.filters)
    found = sets.without(found, number);
  if (access.first_value)
    found = sets.join(found, sets.of(access.first_value));
  if (program.null_is_valid && sets.holds(pointer, kNull) && !is_narrow_number(access))
    found = sets.join(found, unknown);
  if (access.view != View::Untyped && sets.only(pointer, literals_) != LocationSet::Empty &&
      (!access.filters || !typed.planes().has_pointer(access.plane)))
    found = sets.join(found, number);
  // Memory does not keep the narrow numbers that are stored in it.
  if (access.size < program.pointer_size &&
      sets.only(targets(pointer), read_only) != targets(pointer))
    found = sets.join(found, number);
  return access.view == View::Moved || access.view == View::Text ? seen(found, kCopyPlane) : found;
}

LocationSet Domain::seen(LocationSet contents, PlaneId plane) {
  const LocationSet bare = sets.bare(contents);
  if (plane != kCopyPlane)
    return bare == contents ? bare : sets.join(bare, sets.parts_meeting(contents, plane));
  // So that the store at the other end can tell these from what was computed.
  const LocationSet addresses = sets.without(bare, no_address);
  return addresses == LocationSet::Empty
             ? contents
             : sets.join(sets.without(contents, addresses), sets.in_plane(kAnyPlane, addresses));
}

LocationSet Domain::narrowed(LocationSet value, const Access &access) {
  if (access.size >= program.pointer_size)
    return access.number && sets.holds(value, kUnknown) && !is_cut(value)
               ? sets.join(sets.without(value, unknown), number)
               : value;
  // In a union with a pointer, what it leaves there may or may not be null.
  if (access.view == View::Typed)
    value = sets.join(sets.without(sets.without(value, unknown), plain),
                      access.number ? near_null : LocationSet::Empty);
  // Part of a recorded number can be on its way to another pointer to a member.
  return sets.only(value, number) == number ? sets.without(value, number) : unrecorded(value);
}

LocationSet Domain::kept(LocationSet value, PlaneId plane, const Access &access) {
  // With one of its bytes changed, a pointer may no longer be equal to anything.
  if (access.is_copy() && plane == kBytePlane)
    return sets.join(kept(value, kCopyPlane, access), near_null);
  if (access.is_copy() && plane != kCopyPlane && plane != kAnyPlane)
    return sets.only_meeting(kept(value, kCopyPlane, access), plane);
  const LocationSet bare = narrowed(sets.bare(value), access);
  if (plane == kAnyPlane)
    return sets.join(bare, sets.parts(value));
  // The mark, and in a copy all that is no address, stay where every load finds them.
  const LocationSet anywhere = sets.only(bare, plane == kCopyPlane ? no_address : approximated);
  const LocationSet own = sets.without(bare, anywhere);
  if (plane != kCopyPlane) {
    // Most members only ever hold numbers. Those share a plane, so that a copy has few to move.
    const LocationSet numbers =
        typed.planes().has_pointer(plane) ? LocationSet::Empty : sets.only(own, plain);
    return sets.join(sets.join(anywhere, sets.in_plane(kNumberPlane, numbers)),
                     sets.in_plane(plane, sets.without(own, numbers)));
  }

  LocationSet parts = sets.parts(value);
  LocationSet computed = own;
  const bool text = access.view == View::Text && !overflowed;
  if (const LocationSet any = sets.part(parts, kAnyPlane); text && sets.holds(any, kUnknown)) {
    parts = sets.join(sets.without(parts, sets.in_plane(kAnyPlane, any)),
                      sets.in_plane(kAnyPlane, sets.without(any, unknown)));
    computed = sets.join(computed, unknown);
  }
  if (access.converts)
    parts =
        sets.join(parts, sets.in_plane(access.plane, sets.parts_meeting(value, access.converts)));
  const PlaneId rest = text ? kBytePlane : kAnyPlane;
  return sets.join(sets.join(anywhere, parts), sets.in_plane(rest, computed));
}

LocationSet Domain::advance(LocationSet pointer, AccessId id) {
  if (sets.access(id).view != View::Typed || model.kind() == Model::Paper)
    return sets.shift(pointer, id);
  const Access access = sets.access(id);
  const LocationSet code = sets.only(pointer, functions_);
  return sets.join(
      code,
      sets.map(advance_fold_, id.index, sets.without(pointer, code), [&](const Location &each) {
        Locations moved;
        for (const Location &from : typed.filter(each, access)) {
          const Location to =
              has_cells(program.objects[from.object]) ? typed.advance(from, access) : from;
          for (const Location &place : snap_to_elements(program, typed.planes(), from, to, access))
            moved.push_back(place);
        }
        return moved;
      }));
}

bool Domain::holds_any_number(LocationSet set) {
  bool found = false;
  sets.for_each(sets.only(set, number),
                [&](const Location &each) { found |= !each.is_recorded(); });
  return found;
}

LocationSet Domain::as_pointers(LocationSet set) {
  LocationSet pointers = sets.without(set, number);
  sets.for_each(sets.only(set, number), [&](const Location &each) {
    const bool zero = each.offsets == Offsets::at(kRecordedZero);
    pointers = sets.join(pointers, sets.of(zero ? kNull : kUnknown));
  });
  return pointers;
}

LocationSet Domain::unrecorded(LocationSet set) {
  return sets.holds(set, kNumber) && sets.only(set, number) != number
             ? sets.join(sets.without(set, number), number)
             : set;
}

LocationSet Domain::displace(LocationSet pointer, LocationSet amount, AccessId step) {
  LocationSet moved = sets.join(sets.only(pointer, plain), sets.only(amount, approximated));
  sets.for_each(sets.only(amount, number), [&](const Location &each) {
    if (!each.is_recorded())
      return;
    const Access by{.step = {Offsets::at(each.offsets.first - kRecordedZero)},
                    .view = sets.access(step).view};
    moved = sets.join(moved, advance(pointer, sets.intern(by)));
  });
  // A pointer to a method is an offset only if it is no function's address.
  const auto is_vague = [&](const Location &each) {
    return !each.is_recorded() && each.object != kApproximated &&
           program.objects[each.object].kind != ObjectKind::Function;
  };
  const bool by_step =
      sets.fold<bool>(vague_fold_, any_byte_, 0, amount, is_vague, std::logical_or());
  return by_step ? sets.join(moved, advance(pointer, step)) : moved;
}

LocationSet Domain::mix(std::span<const LocationSet> operands) {
  LocationSet pointees = LocationSet::Empty;
  bool all_plain = true;
  for (LocationSet operand : operands) {
    const LocationSet addresses = sets.without(operand, plain);
    all_plain = all_plain && addresses != operand;
    pointees = sets.join(pointees, addresses);
  }
  pointees = sets.shift(pointees, any_byte_);
  return all_plain ? sets.join(pointees, number) : pointees;
}

LocationSet Domain::across(LocationSet pointer, LocationSet ends) {
  // Null counts as an object here: a buffer that is still null grows by the same code.
  const LocationSet shared = sets.only(sets.without(ends, no_origin_), pointer);
  if (shared == LocationSet::Empty)
    return shared;
  const LocationSet others = sets.object_count(shared) == 1 ? sets.without(ends, shared) : ends;
  return sets.shift(sets.without(others, plain), any_byte_);
}

LocationSet Domain::compute(const Function &function, const Statement &statement, AccessId step,
                            std::span<const LocationSet> given) {
  if (statement.op == Op::Assign || statement.op == Op::Allocate) {
    const LocationSet all = sets.join(given);
    if (statement.view != View::Typed)
      return all;
    // A narrow or variadic integer from outside code is no address.
    const bool narrow = size_of(program, function.registers[statement.operands[0].reg()].type) <
                        program.pointer_size;
    return narrow || !is_cut(all) ? sets.without(sets.bare(all), unknown) : sets.bare(all);
  }
  // A character that a copy carries is only a number to arithmetic.
  boost::container::small_vector<LocationSet, 4> bare;
  for (LocationSet operand : given)
    bare.push_back(sets.bare(operand) == operand ? operand : sets.join(sets.bare(operand), number));
  const std::span<const LocationSet> operands(bare.data(), bare.size());
  // Zero is null, so an integer that counts up from it must become a number.
  const auto leaving_null = [&](LocationSet set, bool far) {
    if (!sets.holds(set, kNull))
      return set;
    if (statement.op != Op::Offset || statement.by_operand || statement.step.by != Offsets{})
      set = sets.join(sets.without(set, null), near_null);
    const bool counts = far && is_number(program, function.registers[statement.results[0]]);
    return counts ? sets.join(set, number) : set;
  };
  switch (statement.op) {
  case Op::Offset: {
    const Offsets &by = sets.access(step).step.by;
    const bool far = !by.exact() || std::abs(by.first) >= kNullPage;
    const LocationSet from = unrecorded(operands[0]);
    if (statement.by_operand)
      return leaving_null(displace(from, operands[1], step), false);
    const LocationSet moved = leaving_null(advance(from, step), far);
    return operands.size() == 1
               ? moved
               : sets.join(moved, across(operands[0], sets.join(operands.subspan(1))));
  }
  case Op::And:
  case Op::Or: {
    const Operand &bits = statement.operands[1];
    if (bits.kind != Operand::Kind::Integer)
      return mix(operands);
    const bool far = statement.op == Op::Or && (bits.value < 0 || bits.value >= kNullPage);
    return leaving_null(sets.mask(unrecorded(operands[0]), statement.op, bits.value), far);
  }
  case Op::Mix:
    return mix(operands);
  default:
    return statement.view == View::Typed || (step && sets.access(step).filters)
               ? unrecorded(operands[0])
               : as_pointers(operands[0]);
  }
}

} // namespace lfcpa
