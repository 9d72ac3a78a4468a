// The newest block of a site has cells of its own, which a store can kill.
//
//   for (...) {
//     n = malloc (...);     the block before joins the older ones; n is the newest
//     n->data = &a;
//     set (n, &b);          the newest has {b}
//     n->next = list;
//     list = n;             in memory, the address is that of any block
//   }
//
// An address is marked as `Location::newest` only in registers, and only until the site can have
// run again. An access through it reaches the newest cells alone, and any other reaches both kinds.
// So nothing in memory has to be renamed when a block ages.
#pragma once

#include "solver/sharing.h"

namespace lfcpa {

class NewestBlocks {
public:
  NewestBlocks(Domain &domain, const PreAnalysis &pre, const ContextGraph &flat,
               const Sharing &sharing);

  /// Whether an object's newest block is kept apart, as far as the budget lets it be followed.
  bool follows(ObjectId object) const { return sets_.holds(sites_, object); }
  /// Whether an address in `operand` can have been that of a newest block, and be so no longer.
  /// For a φ, `use` is the end of the block that the operand comes from.
  bool has_aged(Point use, const Operand &operand) const;
  /// Whether an operand of a statement loses that mark on its way to where the statement puts it.
  bool loses_mark(Point at, size_t operand) const;
  /// The set that a register holds, as it is at a point.
  LocationSet at(Point use, const Operand &operand, LocationSet set) const;

private:
  /// The statements of a function during which sites can run, in order, and all those sites.
  struct Runs {
    std::vector<std::pair<Point, LocationSet>> at;
    LocationSet all = LocationSet::Empty;
  };

  void find_sites(const Sharing &sharing);
  void find_runs(const ContextGraph &flat, const Sharing &sharing);
  bool can_be_newest(FunctionId function, const Operand &operand) const;
  /// Whether a statement of a block, from `begin` up to `end`, can run one of `sites`.
  bool runs_between(Point begin, uint32_t end, LocationSet sites) const;

  LocationSets &sets_;
  const Program &program_;
  const PreAnalysis &pre_;
  LocationSet sites_ = LocationSet::Empty;
  Table<FunctionId, Runs> runs_;
};

} // namespace lfcpa
