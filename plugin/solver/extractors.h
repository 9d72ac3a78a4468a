// The paper's extractors: what a load or a store does to cells, given the sets of its operands.
//
// For `*x = y` with x → {a} and y → {b}:   Def = {a}, Kill = {a}, Pointee = {b}.
// With x → {a, c} nothing is killed: either cell may keep its value.
// For `y = *x` with x → {a} and a → {b}:   Ref = {a}, Pointee = {b}.
//
// Registers are in SSA form, so their share is plain: a statement defines and kills its results,
// and refers to its operands. `Domain::compute` has the Pointee of those that touch no memory.
#pragma once

#include "solver/storage.h"

namespace lfcpa {

class Extractors {
public:
  /// The solver needs only the tracked cells. A dump shows the others too.
  enum class Scope : uint8_t { Tracked, All };

  Extractors(Domain &domain, Storage &storage, Scope scope);

  /// The cells that an access reaches in each plane.
  using Reached = boost::container::small_vector<std::pair<PlaneId, CellSet>, 1>;

  struct Load {
    CellSet ref = CellSet::Empty;
    /// The part of Pointee that no state can change.
    LocationSet fixed = LocationSet::Empty;
    Reached reached;
  };
  struct Store {
    CellSet def = CellSet::Empty;
    CellSet kill = CellSet::Empty;
    /// It may go through `unknown`, into any cell that has escaped.
    bool outside = false;
    Reached reached;
  };

  /// What an `Allocate` does to the live cells: the newest block's pairs go to the older ones, and
  /// it starts afresh.
  struct Renewal {
    CellSet def = CellSet::Empty;
    CellSet kill = CellSet::Empty;
    CellSet ref = CellSet::Empty;
  };

  Load load(LocationSet pointer, AccessId access);
  Store store(LocationSet pointer, AccessId access);
  Renewal renewal(ObjectId object, CellSet live);
  /// Def of that, whatever is live.
  CellSet renewed(ObjectId object);

  /// Def of the store through any part of `pointer`. In a layered object that can be more than Def
  /// through all of it, since a more exact address has a layer of its own.
  CellSet widest_def(LocationSet pointer, AccessId access);
  /// The paper's lval under Must: the cells that an access through these targets surely covers.
  CellSet must(LocationSet targets, AccessId access);

  /// With no target the paper's store kills everything. Here control does not pass it.
  bool passes(LocationSet pointer, AccessId access) {
    return domain_.sets.access(access).weak || domain_.targets(pointer) != LocationSet::Empty;
  }

  /// Pointee of a load, where `held(CellSet)` is what Ain has for some cells.
  template <class Held>
  LocationSet pointee(const Load &load, const Held &held) {
    LocationSet all = load.fixed;
    for (const auto &[plane, cells] : load.reached)
      all = domain_.sets.join(all, domain_.seen(held(cells), plane));
    return all;
  }

  /// Kill and Def × Pointee of a store of `value`, as a state, within the `live` cells.
  State effect(const Store &store, LocationSet value, AccessId access, CellSet live);
  /// The same of a renewal, where `before` is Ain of its Ref.
  State effect(const Renewal &renewal, State before);

private:
  Reached lval(LocationSet pointer, AccessId access);
  CellSet cells_at(const Region &region, bool stores);

  Domain &domain_;
  Storage &storage_;
  Scope scope_;
  LocationSets::Fold cells_fold_;
  LocationSets::Fold fixed_fold_;
  /// By pointer and access.
  boost::unordered_flat_map<uint64_t, Load> loads_;
  boost::unordered_flat_map<uint64_t, Store> stores_;
  /// By their Def.
  boost::unordered_flat_map<CellSet, Renewal> renewals_;
  /// The cells that a region overlaps, and the layers that a store to it adds to.
  std::array<boost::unordered_flat_map<Region, CellSet, RegionHash>, 2> by_region_;
  /// The flat objects, to cut from a set before looking for tracked cells.
  LocationSet flat_ = LocationSet::Empty;
  LocationSet layered_ = LocationSet::Empty;
};

} // namespace lfcpa
