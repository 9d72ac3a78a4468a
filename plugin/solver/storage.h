// Which cells an access touches, and where their sets are kept: the paper's lval, Def and Kill.
//
// Only *tracked* cells are in the states. A cell that nothing writes has its initial set for
// ever. A *flat* object has the pre-analysis's sets at every point, because threads share it,
// because it is folded, or because the budget gave it up.
#pragma once

#include "solver/sharing.h"

namespace lfcpa {

class Storage {
public:
  /// `given_up` lists the objects that are flat as a fallback.
  Storage(Domain &domain, const PreAnalysis &pre, const Sharing &sharing, const Cells &cells,
          Table<ObjectId, bool> given_up);

  /// The tracked cells that an access through `pointer` may touch.
  CellSet tracked(LocationSet pointer, AccessId access);
  /// Those and the others.
  CellSet touched(LocationSet pointer, AccessId access);
  /// The cells that a store through these targets surely overwrites.
  CellSet killed(LocationSet targets, AccessId access);

  /// A load gets `fixed`, which no state can change, and what `cells` hold.
  struct Reading {
    LocationSet fixed;
    CellSet cells;
  };
  Reading reading(LocationSet pointer, AccessId access);

  bool is_tracked(CellId cell);
  /// What a cell holds before the program's first statement; for one not tracked, always.
  LocationSet initial(CellId cell);
  LocationSet initial(CellSet cells) {
    return domain_.states.join_over(cells, tracked_fold_.tag,
                                    [&](CellId cell) { return initial(cell); });
  }
  /// What a cell holds after `held` has happened to its initial set.
  LocationSet resolve(CellId cell, Held held) {
    return held.killed ? held.set : domain_.sets.join(held.set, initial(cell));
  }

  /// The function with whose every activation the cell begins and ends, if there is one.
  FunctionId owner(CellId cell) const { return owners_[cell]; }
  CellSet owned(FunctionId function) const { return owned_[function]; }
  /// The tracked cells of the objects that pass a test.
  CellSet tracked_where(const std::function<bool(ObjectId)> &test);
  /// The tracked cells that the outside world writes itself, and those that only entry points do.
  CellSet escaped() const { return escaped_; }
  CellSet retained() const { return retained_; }
  /// If anything is folded, one cell of `kUnknown`, which each load from folded memory also reads.
  /// It holds `kApproximated` until outside code has surely run.
  CellSet witness() const { return witness_; }
  /// The tracked cells that no store kills, and the others.
  CellSet weak() const { return weak_; }
  CellSet killable() const { return killable_; }

private:
  enum class Kind : uint8_t { NotKnownYet, Tracked, Untracked };

  struct RegionCells {
    CellSet all = CellSet::Empty;
    CellSet tracked = CellSet::Empty;
  };
  template <class Value>
  using ByRegion = boost::unordered_flat_map<Region, Value, RegionHash>;

  std::optional<Footprint> touch(const Location &pointer, AccessId access) const;
  const RegionCells &cells_at(const Region &region, bool stores);
  CellSet gather(LocationSets::Fold fold, LocationSet pointer, AccessId access,
                 CellSet RegionCells::*which);
  LocationSet untracked(const Region &region);
  LocationSet untracked(LocationSet pointer, AccessId access);
  LocationSet flat_contents(const Region &region);

  Domain &domain_;
  const PreAnalysis &pre_;
  const Sharing &sharing_;
  const Cells &cells_;
  Table<ObjectId, bool> given_up_;
  Table<ObjectId, bool> flat_;
  /// The flat objects, to cut from a set before looking for tracked cells.
  LocationSet flat_objects_ = LocationSet::Empty;
  /// The cells that a region overlaps, and the layers that a store to it adds to.
  std::array<ByRegion<RegionCells>, 2> by_region_;
  ByRegion<LocationSet> untracked_;
  /// By pointer and access.
  boost::unordered_flat_map<uint64_t, Reading> readings_;
  Table<CellId, Kind> kinds_;
  Table<CellId, std::optional<LocationSet>> initial_;
  Table<CellId, FunctionId> owners_;
  Table<FunctionId, CellSet> owned_;
  CellSet escaped_ = CellSet::Empty;
  CellSet retained_ = CellSet::Empty;
  CellSet witness_ = CellSet::Empty;
  CellSet weak_ = CellSet::Empty;
  CellSet killable_ = CellSet::Empty;
  LocationSets::Fold tracked_fold_;
  LocationSets::Fold touched_fold_;
  LocationSets::Fold untracked_fold_;
  LocationSets::Fold killed_fold_;
};

} // namespace lfcpa
