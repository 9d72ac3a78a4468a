#include "solver/domain.h"

#include "ir/type_queries.h"

#include <cstdlib>

namespace lfcpa {
namespace {

/// No object lies this near to address 0, so null plus less than this is still null.
constexpr int64_t kNullPage = 4096;

LocationSet set_of(LocationSets &sets, std::initializer_list<ObjectId> objects) {
  LocationSet all = LocationSet::Empty;
  for (ObjectId object : objects)
    all = sets.join(all, sets.of(object));
  return all;
}

} // namespace

Domain::Domain(const Program &program, Model kind)
    : program(program), model(program, kind), sets(model, work), states(sets, work),
      initial(program, sets), unknown(sets.of(kUnknown)), number(sets.of(kNumber)),
      approximated(sets.of(kApproximated)), plain(set_of(sets, {kNull, kUninitialized, kNumber})),
      no_target_(set_of(sets, {kNull, kUninitialized, kApproximated})),
      no_origin_(set_of(sets, {kUninitialized, kNumber, kApproximated})),
      opaque_(set_of(sets, {kUnknown, kNumber, kAnywhere, kApproximated})),
      any_byte_(sets.intern(Access{.step = {Offsets::every(1)}})), vague_fold_(sets.new_fold()) {}

LocationSet Domain::targets(LocationSet pointer) {
  const LocationSet real = sets.without(pointer, no_target_);
  return program.null_is_valid && sets.holds(pointer, kNull) ? sets.join(real, unknown) : real;
}

LocationSet Domain::loaded_from_special(LocationSet pointer) {
  const LocationSet same = sets.only(pointer, opaque_);
  return program.null_is_valid && sets.holds(pointer, kNull) ? sets.join(same, unknown) : same;
}

LocationSet Domain::stored(LocationSet value, int64_t size) {
  if (size >= program.pointer_size)
    return value;
  // Part of a recorded number can be on its way to another pointer to a member.
  return sets.only(value, number) == number ? sets.without(value, number) : unrecorded(value);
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
    const Access by{.step = {Offsets::at(each.offsets.first - kRecordedZero)}};
    moved = sets.join(moved, sets.shift(pointer, sets.intern(by)));
  });
  // A pointer to a method is an offset only if it is no function's address.
  const auto is_vague = [&](const Location &each) {
    return !each.is_recorded() && each.object != kApproximated &&
           program.objects[each.object].kind != ObjectKind::Function;
  };
  const bool by_step =
      sets.fold<bool>(vague_fold_, any_byte_, 0, amount, is_vague, std::logical_or());
  return by_step ? sets.join(moved, sets.shift(pointer, step)) : moved;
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
                            std::span<const LocationSet> operands) {
  // Zero is null, so an integer that counts up from it must become a number.
  const auto leaving_null = [&](LocationSet set, bool far) {
    const bool counts = far && is_number(program, function.registers[statement.results[0]]);
    return counts && sets.holds(set, kNull) ? sets.join(set, number) : set;
  };
  switch (statement.op) {
  case Op::Offset: {
    const Offsets &by = sets.access(step).step.by;
    const bool far = !by.exact() || std::abs(by.first) >= kNullPage;
    const LocationSet from = unrecorded(operands[0]);
    if (statement.by_operand)
      return displace(from, operands[1], step);
    const LocationSet moved = leaving_null(sets.shift(from, step), far);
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
  case Op::Cast:
    return as_pointers(operands[0]);
  default:
    return sets.join(operands);
  }
}

} // namespace lfcpa
