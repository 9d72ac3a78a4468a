// Where each cell's set is kept.
//
// Only *tracked* cells are in the states. A cell that nothing writes has its initial set for
// ever. A *flat* object has the pre-analysis's sets at every point, because threads share it or
// because it is past its allowance.
#pragma once

#include "solver/heap/newest_blocks.h"

namespace lfcpa {

class Storage {
public:
  /// `given_up` lists the objects that are flat as a fallback. Those get cells only if `all_cells`.
  Storage(Domain &domain, const PreAnalysis &pre, const Sharing &sharing,
          const NewestBlocks &newest, Table<ObjectId, bool> given_up, bool all_cells);

  const Cells &cells() const { return cells_; }
  bool is_tracked(CellId cell) const { return tracked_[cell]; }
  bool is_flat(ObjectId object) const { return flat_[object]; }
  /// Whether a store to this address can kill cells.
  bool is_killable(const Location &at) const {
    return at.newest || (!flat_[at.object] && sharing_.objects[at.object].one_cell);
  }

  /// What a load of a region finds in the region's plane, whatever the state.
  LocationSet untracked(const Region &region);
  /// What a cell holds before the program's first statement; for one not tracked, always.
  LocationSet initial(CellId cell);
  LocationSet initial(CellSet cells) {
    return domain_.states.join_over(cells, 0, [&](CellId cell) { return initial(cell); });
  }

  /// The cells that begin and end with each activation of a function.
  CellSet owned(FunctionId function) const { return owned_[function]; }
  /// The tracked cells of the objects that pass a test.
  CellSet tracked_where(const std::function<bool(ObjectId)> &test);
  /// The tracked cells that the outside world writes itself, and those that only entry points do.
  CellSet escaped() const { return escaped_; }
  CellSet retained() const { return retained_; }

private:
  LocationSet flat_contents(const Region &region);

  Domain &domain_;
  const PreAnalysis &pre_;
  const Sharing &sharing_;
  Cells cells_;
  Table<ObjectId, bool> given_up_;
  Table<ObjectId, bool> flat_;
  Table<CellId, bool> tracked_;
  Table<CellId, std::optional<LocationSet>> initial_;
  boost::unordered_flat_map<Region, LocationSet, RegionHash> untracked_;
  Table<FunctionId, CellSet> owned_;
  CellSet escaped_ = CellSet::Empty;
  CellSet retained_ = CellSet::Empty;
};

} // namespace lfcpa
