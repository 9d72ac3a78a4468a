// Which stores can have put a pointee where a load finds it.
//
// The solution keeps no such links, so they are found again: by walking back from the load through
// the contexts, into callees and out to callers, up to the stores that overwrite the cell.
#pragma once

#include "memory/model.h"
#include "solver/solution.h"

#include <map>

namespace lfcpa::cli {

/// A statement in one context.
struct Occurrence {
  ContextId context;
  Point point;
  auto operator<=>(const Occurrence &) const = default;
};

struct Suppliers {
  /// The nearest first.
  std::vector<Occurrence> stores;
  /// On some path nothing overwrites what the memory started with.
  bool initial = false;
};

class StoreFinder {
public:
  /// Looks only for stores of a pointer into `pointee`. With `coarse` it goes by the
  /// pre-analysis, in which every store to a cell reaches every load.
  StoreFinder(const Solution &solution, ObjectId pointee, bool coarse);

  /// The set of an operand of a statement; empty if it is dead.
  Pointees set_of(Occurrence user, Operand operand) const;

  /// The memory that a load or a store can touch.
  std::vector<Footprint> footprints(Occurrence access) const;
  /// The contexts that a call enters.
  std::vector<ContextId> callees(Occurrence call) const;
  /// Where a context returns or throws.
  std::vector<Point> exits(ContextId context) const;

  /// Where the walk finds nothing, as for memory shared with a thread, or has used up its work
  /// for all loads together, the result is every store to the memory in any order.
  Suppliers suppliers(Occurrence load);

private:
  class Walk;

  const Solution &solution_;
  MemoryModel model_;
  bool coarse_;
  std::map<ObjectId, std::vector<std::pair<Region, Occurrence>>> stores_by_object_;
  size_t work_ = 0;
};

inline bool regions_meet(const Region &a, const Region &b) {
  return a.location.object == b.location.object &&
         overlaps(a.location.offsets, a.size, b.location.offsets, b.size);
}

} // namespace lfcpa::cli
