#include "memory/states.h"

#include <algorithm>

namespace lfcpa {
namespace {

enum : Tries::Tag { kUnite = 1, kRestrict, kSubtract, kAssign, kThen, kJoin, kWeaken, kTabulate };

using Same = Tries::Same;

constexpr auto first_value = [](uint32_t, uint32_t value, uint32_t) { return value; };

} // namespace

CellSet States::of(std::span<const CellId> cells) {
  if (cells.size() <= 1)
    return cells.empty() ? CellSet::Empty : CellSet(tries_.leaf(cells.front().index, 1));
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
