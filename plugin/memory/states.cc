#include "memory/states.h"

#include <algorithm>

namespace lfcpa {
namespace {

enum : Tries::Tag {
  kUnite = 1,
  kRestrict,
  kSubtract,
  kAssign,
  kThen,
  kJoin,
  kWeaken,
  kTabulate,
  kAdded,
  kSurviving,
  kJoinOver,
  kDiffering,
  kBeyond
};

using Same = Tries::Same;

constexpr auto first_value = [](uint32_t, uint32_t value, uint32_t) { return value; };

auto joining(LocationSets &sets) {
  return [&sets](uint32_t a, uint32_t b) {
    return static_cast<uint32_t>(sets.join(LocationSet(a), LocationSet(b)));
  };
}

} // namespace

CellSet States::of(std::span<const CellId> cells) {
  if (cells.size() <= 1)
    return cells.empty() ? CellSet::Empty : of(cells.front());
  const CellSet low = of(cells.first(cells.size() / 2));
  return unite(low, of(cells.subspan(cells.size() / 2)));
}

CellSet States::unite(CellSet a, CellSet b) {
  return CellSet(tries_.merge<Same::Itself>(kUnite, raw(std::min(a, b)), raw(std::max(a, b)),
                                            Tries::keep, Tries::keep, first_value));
}

CellSet States::intersect(CellSet a, CellSet b) {
  return CellSet(raw(restrict(State(raw(std::min(a, b))), std::max(a, b))));
}

CellSet States::subtract(CellSet a, CellSet b) {
  return CellSet(tries_.merge<Same::Nothing>(kSubtract, raw(a), raw(b), Tries::keep, Tries::drop,
                                             [](uint32_t, uint32_t, uint32_t) { return 0U; }));
}

State States::assign(CellSet cells, Held held) {
  const uint32_t bits = held.pack();
  if (bits == 0)
    return State::Unchanged;
  return State(
      tries_.transform(kAssign, bits, raw(cells), [&](uint32_t, uint32_t) { return bits; }));
}

State States::tabulate(CellSet cells, const std::function<Held(CellId)> &held) {
  return State(tries_.transform(kTabulate, ++tabulated_, raw(cells), [&](uint32_t cell, uint32_t) {
    return held(CellId(cell)).pack();
  }));
}

LocationSet States::added(State state, CellSet cells) {
  if (tries_.size(raw(cells)) == 1)
    return find(state, CellId(tries_.only_key(raw(cells)))).set;
  const auto entry = [](uint32_t, uint32_t bits) {
    return static_cast<uint32_t>(Held::unpack(bits).set);
  };
  return LocationSet(tries_.fold(kAdded, 0, raw(restrict(state, cells)), entry, joining(sets_)));
}

CellSet States::surviving(CellSet cells, State state) {
  if (tries_.size(raw(cells)) == 1)
    return find(state, CellId(tries_.only_key(raw(cells)))).killed ? CellSet::Empty : cells;
  // Where the two are one map, each cell's 1 is also "killed, with nothing added".
  const auto both = [](uint32_t, uint32_t, uint32_t bits) {
    return Held::unpack(bits).killed ? 0U : 1U;
  };
  return CellSet(tries_.merge<Same::Nothing>(kSurviving, raw(cells), raw(state), Tries::keep,
                                             Tries::drop, both));
}

CellSet States::differing(State a, State b) {
  const auto cells = [&](Tries::Ref part) { return raw(assign(CellSet(part), Held::unpack(1))); };
  return CellSet(tries_.merge<Same::Nothing>(kDiffering, raw(a), raw(b), cells, cells,
                                             [](uint32_t, uint32_t, uint32_t) { return 1U; }));
}

LocationSet States::join_over(CellSet cells, uint32_t name,
                              const std::function<LocationSet(CellId)> &value) {
  const auto entry = [&](uint32_t cell, uint32_t) {
    return static_cast<uint32_t>(value(CellId(cell)));
  };
  return LocationSet(tries_.fold(kJoinOver, name, raw(cells), entry, joining(sets_)));
}

State States::then(State first, State second) {
  const auto both = [&](uint32_t, uint32_t a, uint32_t b) {
    return then(Held::unpack(a), Held::unpack(b)).pack();
  };
  return State(
      tries_.merge<Same::Itself>(kThen, raw(first), raw(second), Tries::keep, Tries::keep, both));
}

State States::join(State a, State b) {
  if (a == State::Unreached || b == State::Unreached)
    return std::min(a, b);
  const auto one_side = [&](Tries::Ref part) { return raw(weaken(State(part))); };
  const auto both = [&](uint32_t, uint32_t x, uint32_t y) {
    const Held left = Held::unpack(x);
    const Held right = Held::unpack(y);
    return Held{sets_.join(left.set, right.set), left.killed && right.killed}.pack();
  };
  return State(tries_.merge<Same::Itself>(kJoin, raw(std::min(a, b)), raw(std::max(a, b)), one_side,
                                          one_side, both));
}

State States::beyond(State state, State before) {
  const auto both = [&](uint32_t, uint32_t x, uint32_t y) {
    const Held held = Held::unpack(x);
    const LocationSet known = Held::unpack(y).set;
    return !held.killed && sets_.join(held.set, known) == known ? 0 : x;
  };
  return State(tries_.merge<Same::Nothing>(kBeyond, raw(state), raw(before), Tries::keep,
                                           Tries::drop, both));
}

State States::weaken(State state) {
  return State(tries_.transform(kWeaken, 0, raw(state), [](uint32_t, uint32_t bits) {
    return Held{Held::unpack(bits).set, false}.pack();
  }));
}

State States::restrict(State state, CellSet live) {
  return State(tries_.merge<Same::Itself>(kRestrict, raw(state), raw(live), Tries::drop,
                                          Tries::drop, first_value));
}

} // namespace lfcpa
