// The paper's extractor functions, over plain ordered sets.
//
// Memory is one cell for each pointer-sized word of each object, so every object must be small
// and of known size. There is no outside world, and no widening: a location that strays far from
// its object is dropped, and `Memory::truncated` then says that the sets are only a lower bound.
// How one location moves, and in which plane it is accessed, is taken from memory/model.h and
// memory/typed.h. What happens to a set of them is written anew.
#pragma once

#include "memory/typed.h"
#include "solver/solution.h"

#include <algorithm>
#include <boost/container/flat_set.hpp>
#include <map>
#include <set>

namespace lfcpa::reference {

using Locations = boost::container::flat_set<Location>;
using Holders = boost::container::flat_set<Holder>;

/// A pointee, as memory or a register holds it.
struct Value {
  Location location;
  /// The plane that it was stored through. With none, every load finds it. A register has one only
  /// between the two ends of a copy.
  PlaneId stored_in;
  auto operator<=>(const Value &) const = default;
};
using Contents = boost::container::flat_set<Value>;
/// The paper's A. A holder with no pointee has no entry.
using Pairs = std::map<Holder, Contents>;

/// The functions that each call may reach.
using CallGraph = std::map<Point, std::set<FunctionId>>;

/// A pointer has been found equal or unequal to a constant. With none, it has been accessed.
struct Narrowing {
  std::optional<Operand> other;
  bool equal = false;
  /// The access was by an amount that can take null to an address.
  bool far = false;
};
/// For each register, the outermost first.
using Narrowings = std::map<RegisterId, std::vector<Narrowing>>;

/// Where the rules for conditions and for new blocks apply. A block is known by its first point.
struct Places {
  std::map<Point, Narrowings> at;
  std::map<std::pair<Point, BlockId>, Narrowings> on_edges;
  /// The blocks whose test is followed, and the load from memory that still has the tested value.
  std::map<Point, std::optional<Point>> tests;
  /// The loads that give what has just been stored.
  std::map<Point, Operand> repeated;
  /// The heap objects that are one block, and the function whose locals they are like, if any.
  std::map<ObjectId, FunctionId> lone_blocks;
  /// The heap objects whose newest block has cells of its own.
  std::set<ObjectId> newest_sites;
  /// Where a register is not taken to lead to a newest block, whether or not it still does. A φ
  /// reads at the end of the block that it comes from.
  std::set<std::pair<Point, RegisterId>> aged;
};

/// What the shipped pre-analysis has decided, and the equations take as given. A statement is known
/// by its origin, which inlining keeps.
struct Premises {
  /// Only says which functions are recursive.
  CallGraph calls;
  /// The puns: statements whose pointer is not filtered, and loads that look in every plane.
  std::set<uint32_t> unfiltered, in_any_plane;
  /// For a typed load, those of null, `?` and a number that it cannot give.
  std::map<uint32_t, std::set<ObjectId>> ruled_out;
  Places places;
};

std::set<FunctionId> recursive_functions(const CallGraph &calls);

/// What a statement does to pointers, given the pairs before it and what is live after it.
struct Extractors {
  Holders def;
  Holders kill;
  Holders ref;
  Contents pointee;
  /// Def × Pointee, with each value as it is kept there.
  Pairs made;
  /// Whether the statement passes on the reached bit.
  bool passes = true;
};

class Memory {
public:
  Memory(const Program &program, Model model, const Premises &premises);

  /// Of any statement but a φ, a call or a return, which belong to the edges of the graph.
  Extractors extract(Point point, const Statement &statement, const Pairs &ain,
                     const Holders &lout);
  /// The pairs as a statement reads them, and as the moves of an edge do.
  Pairs narrowed(Point point, Pairs pairs) const;
  Pairs narrowed(Point from, BlockId to, Pairs pairs) const;
  /// What a test leaves of the pairs on one of its edges. No value if the edge cannot be taken.
  std::optional<Pairs> tested(Point test, BlockId to, Pairs pairs);
  /// The pairs once an allocation, or any that a call can come to, has made another block newest.
  Pairs after_sites(Point point, Pairs pairs) const;
  /// The first operand, less what the statement's types rule out.
  Contents first_operand(FunctionId function, const Statement &statement, const Pairs &ain);

  /// The cells that share a byte with the region, in the newest block or else in the older ones.
  /// T is every cell that a pointer can reach.
  Holders cells(const Region &region) const;
  /// What memory holds when the program starts.
  Pairs initial();
  /// Whether only the running activation can reach it: a register, or a local of a recursive
  /// function that is only ever named by loads and stores.
  bool is_private(const Holder &holder) const;
  /// Whether each entry to `function` makes the cell anew.
  bool is_fresh(const Holder &holder, FunctionId function) const;
  bool truncated() const { return truncated_; }

private:
  Holders cells(ObjectId object) const;
  /// Cells, each with a plane in which it is accessed.
  using Reached = std::set<std::pair<Holder, PlaneId>>;

  const Access &access_of(FunctionId function, const Statement &statement);
  Reached lval(const Locations &pointer, const Access &access);
  Holders must(const Locations &targets, const Access &store);
  Contents shift(const Contents &pointer, const Access &access);
  Contents seen(const Contents &held, PlaneId plane);
  Contents kept(const Contents &values, PlaneId plane, const Access &store);
  Contents load(const Locations &pointer, const Access &access, const Pairs &ain, Holders &read);
  /// A register leads to the newest block of a site only if it can lead to no other.
  Pairs as_read(Point use, Pairs pairs) const;
  /// Adds what an `Allocate` does to memory.
  void renew(ObjectId site, const Pairs &ain, const Holders &lout, Extractors &result) const;
  bool is_stacked(ObjectId object) const;
  bool is_one_cell(ObjectId object) const;
  Contents narrowed(const Contents &set, const Narrowing &guard) const;
  Pairs narrowed(const Narrowings &guards, Pairs pairs) const;
  /// The load of the cell that a test narrows.
  const Statement *tested_load(Point test) const;

  const Program &program_;
  Premises premises_;
  MemoryModel model_;
  TypedMemory typed_;
  std::map<const Statement *, Access> accesses_;
  std::set<FunctionId> recursive_;
  std::set<ObjectId> address_taken_;
  bool truncated_ = false;
};

Contents rval(const Operand &operand, const Pairs &pairs);
/// The same addresses, in any block of their sites.
Contents aged(const Contents &set);

/// The set as an answer has it: without planes, with a number as `unknown`, and T alone if it has
/// T.
Locations published(const Contents &contents);

/// Adds `more` to `set`, and says whether that changed it.
template <class Set>
bool add(Set &set, const Set &more) {
  if (std::includes(set.begin(), set.end(), more.begin(), more.end()))
    return false;
  set.insert(more.begin(), more.end());
  return true;
}

template <class Keep>
Holders filter(const Holders &holders, Keep keep) {
  Holders kept;
  kept.reserve(holders.size());
  std::copy_if(holders.begin(), holders.end(), std::inserter(kept, kept.end()), keep);
  return kept;
}

} // namespace lfcpa::reference
