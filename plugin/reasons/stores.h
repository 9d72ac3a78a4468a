// Which stores can have put a pointee where a load finds it.
//
// The solution keeps no such links, so they are found again: by walking back from the load through
// the contexts, into callees and out to callers, up to the stores that overwrite the cell.
#pragma once

#include "reasons/touches.h"

#include <algorithm>
#include <map>
#include <set>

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
  /// pre-analysis, in which every store to a cell reaches every load. `any_plane` is as for
  /// `Touches`.
  StoreFinder(const Solution &solution, ObjectId pointee, bool coarse, bool any_plane);

  /// The set of an operand of a statement; empty if it is dead.
  Pointees set_of(Occurrence user, Operand operand) const;

  /// The memory that a load or a store can touch.
  std::vector<Footprint> footprints(Occurrence access);
  bool meet(const Region &a, const Region &b) { return touches_.meet(a, b); }
  const MemoryModel &model() const { return touches_.model(); }
  /// The contexts that a call enters.
  std::vector<ContextId> callees(Occurrence call) const;
  /// Where a context returns or throws.
  std::vector<Point> exits(ContextId context) const;

  /// Where the walk finds nothing, as for memory shared with a thread, or has used up its work
  /// for all loads together, the result is every store to the memory in any order,
  /// less those that an earlier such result had.
  Suppliers suppliers(Occurrence load);

private:
  class Walk;

  /// A pointer's `Pointees::id`, and the way from it to memory.
  using Reach = std::pair<uint32_t, Access>;
  /// The stores with one `Reach`. Thousands can share a set of thousands of members.
  struct Group {
    Pointees pointer;
    Access access;
    std::vector<Occurrence> stores;
    /// It goes through the paper's T, and so to any memory.
    bool anywhere = false;
    bool listed = false;
  };

  /// Whether a load can read what a group writes.
  bool meets(const Group &group, const Pointees &pointer, const Access &access);
  const std::set<size_t> &groups_read(Occurrence load);

  const Solution &solution_;
  Touches touches_;
  bool coarse_;
  std::vector<Group> groups_;
  std::map<Occurrence, size_t> group_of_;
  std::map<Reach, std::set<size_t>> groups_read_;
  size_t work_ = 0;
};

/// The members of a sorted list that have a key.
template <class Item, class Key>
std::span<const Item> with_key(std::span<const Item> items, const Key &key, Key Item::*field) {
  return {std::ranges::lower_bound(items, key, {}, field),
          std::ranges::upper_bound(items, key, {}, field)};
}

} // namespace lfcpa::cli
