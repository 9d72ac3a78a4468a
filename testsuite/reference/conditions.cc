// What tests and accesses of a pointer rule out. Only comparisons with constants are known here.
#include "reference/extractors.h"

namespace lfcpa::reference {
namespace {

bool is_inside_variable(const Program &program, const Location &location) {
  const Object &object = program.objects[location.object];
  return object.kind == ObjectKind::Function ||
         ((object.kind == ObjectKind::Global || object.kind == ObjectKind::Local) &&
          location.offsets.exact() && location.offsets.first >= 0 &&
          location.offsets.first < object.size);
}

bool can_be_null(const Object &object) {
  return object.kind == ObjectKind::Special || object.kind == ObjectKind::Heap || object.many;
}

} // namespace

Contents Memory::narrowed(const Contents &set, const Narrowing &guard) const {
  Contents left;
  for (const Value &value : set) {
    const Location place{value.location.object, value.location.offsets};
    const ObjectId object = place.object;
    if (!guard.other) {
      if ((object != kNull || guard.far) && object != kUninitialized)
        left.insert(value);
      continue;
    }
    const Location other = rval(*guard.other, {}).begin()->location;
    if (!guard.equal) {
      if (place != other || (object != kNull && !is_one_cell(object)))
        left.insert(value);
    } else if (other.object == kNull) {
      if (can_be_null(program_.objects[object]))
        left.insert({{object == kUninitialized ? object : kNull}, value.stored_in});
    } else if (!is_inside_variable(program_, other) ||
               (object != kNull && (place == other || !is_inside_variable(program_, place)))) {
      left.insert(value);
    }
  }
  return left;
}

Pairs Memory::narrowed(const Narrowings &guards, Pairs pairs) const {
  for (const auto &[reg, own] : guards)
    if (const auto held = pairs.find({reg}); held != pairs.end())
      for (const Narrowing &guard : own)
        held->second = narrowed(held->second, guard);
  return pairs;
}

Pairs Memory::narrowed(Point point, Pairs pairs) const {
  pairs = as_read(point, std::move(pairs));
  const auto guards = premises_.places.at.find(point);
  return guards == premises_.places.at.end() ? pairs : narrowed(guards->second, std::move(pairs));
}

Pairs Memory::narrowed(Point from, BlockId to, Pairs pairs) const {
  const auto &statements = program_.functions[from.function].blocks[from.block].statements;
  pairs = as_read({from.function, from.block, static_cast<uint32_t>(statements.size())},
                  std::move(pairs));
  const auto guards = premises_.places.on_edges.find({{from.function, from.block}, to});
  return guards == premises_.places.on_edges.end() ? pairs
                                                   : narrowed(guards->second, std::move(pairs));
}

const Statement *Memory::tested_load(Point test) const {
  const auto found = premises_.places.tests.find({test.function, test.block});
  if (found == premises_.places.tests.end() || !program_.functions[test.function].trusts_types)
    return nullptr;
  const std::optional<Point> &load = found->second;
  return load ? &statement_at(program_, *load) : nullptr;
}

std::optional<Pairs> Memory::tested(Point test, BlockId to, Pairs pairs) {
  const Function &function = program_.functions[test.function];
  if (!premises_.places.tests.contains({test.function, test.block}) || !function.trusts_types)
    return pairs;
  const auto &operands = statement_at(program_, test).operands;
  if (rval(operands[0], narrowed(test, to, pairs)).empty())
    return std::nullopt;
  if (const Statement *load = tested_load(test)) {
    Locations targets;
    for (const Value &value : narrowed(aged(rval(load->operands[0], pairs)), {}))
      if (!value.stored_in)
        targets.insert(value.location);
    for (const Holder &cell : must(targets, access_of(test.function, *load)))
      pairs[cell] =
          narrowed(pairs[cell], {operands[1], function.blocks[test.block].successors[0] == to});
  }
  return pairs;
}

} // namespace lfcpa::reference
