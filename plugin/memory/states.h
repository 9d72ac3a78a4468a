// Interned sets of cells (the paper's Lin and Lout) and maps from cells to sets (Ain and Aout).
//
// A state records only what has happened to a cell since some earlier point, normally the entry
// of the function: the pointees added, and whether the old ones were killed. So a callee's exit
// state is also its effect, and `then` applies it to any caller.
#pragma once

#include "memory/cells.h"
#include "memory/sets.h"

#include <functional>

namespace lfcpa {

enum class CellSet : uint32_t { Empty };

/// `Unreached` is the cleared reached bit. Only `join` takes it.
enum class State : uint32_t { Unchanged, Unreached = UINT32_MAX };

/// What a state says about one cell.
struct Held {
  LocationSet set = LocationSet::Empty;
  /// On every path, so that the cell holds `set` and nothing from before.
  bool killed = false;

  uint32_t pack() const { return static_cast<uint32_t>(set) << 1 | static_cast<uint32_t>(killed); }
  static Held unpack(uint32_t bits) {
    return {static_cast<LocationSet>(bits >> 1), (bits & 1) != 0};
  }
};

class States {
public:
  States(LocationSets &sets, uint64_t &work) : sets_(sets), tries_(work) {}

  CellSet of(std::span<const CellId> cells);
  CellSet of(CellId cell) { return CellSet(tries_.leaf(cell.index, 1)); }
  CellSet unite(CellSet a, CellSet b);
  CellSet intersect(CellSet a, CellSet b);
  CellSet subtract(CellSet a, CellSet b);
  bool contains(CellSet set, CellId cell) const { return tries_.find(raw(set), cell.index) != 0; }
  template <class Visit>
  void for_each(CellSet set, const Visit &visit) const {
    tries_.for_each(raw(set), [&](uint32_t cell, uint32_t) { visit(CellId(cell)); });
  }

  /// The state in which `held` has happened to each of `cells`.
  State assign(CellSet cells, Held held);
  State assign(CellId cell, Held held) { return State(tries_.leaf(cell.index, held.pack())); }
  State tabulate(CellSet cells, const std::function<Held(CellId)> &held);
  Held find(State state, CellId cell) const {
    return Held::unpack(tries_.find(raw(state), cell.index));
  }
  /// All that `state` has put into any of `cells`.
  LocationSet added(State state, CellSet cells);
  /// Those of `cells` that `state` has not killed.
  CellSet surviving(CellSet cells, State state);
  /// The cells about which two states disagree.
  CellSet differing(State a, State b);
  /// The union of `value(cell)`, cached under `name`, which must determine the function.
  LocationSet join_over(CellSet cells, uint32_t name,
                        const std::function<LocationSet(CellId)> &value);
  /// One after the other.
  Held then(Held first, Held second) {
    return second.killed ? second : Held{sets_.join(first.set, second.set), first.killed};
  }
  State then(State first, State second);
  /// Either one.
  State join(State a, State b);
  /// `state` without the cells to which it only adds what `before` has added already.
  /// `before` must kill nothing.
  State beyond(State state, State before);
  /// The same pointees, with nothing killed.
  State weaken(State state);
  /// The paper's restriction of pairs to live pointers.
  State restrict(State state, CellSet live);

  size_t node_count() const { return tries_.node_count(); }

private:
  static Tries::Ref raw(CellSet set) { return static_cast<Tries::Ref>(set); }
  static Tries::Ref raw(State state) { return static_cast<Tries::Ref>(state); }

  LocationSets &sets_;
  Tries tries_;
  /// Keeps each call of `tabulate` from the cached results of the others.
  uint32_t tabulated_ = 0;
};

} // namespace lfcpa
