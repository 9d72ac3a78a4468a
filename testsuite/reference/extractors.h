// The paper's extractor functions, over plain ordered sets.
//
// Memory is one cell for each pointer-sized word of each object, so every object must be small
// and of known size. There is no outside world, and no widening: a location that strays far from
// its object is dropped, and `Memory::truncated` then says that the sets are only a lower bound.
// How locations move is taken from memory/model.h; nothing is taken from the shipped solver.
#pragma once

#include "memory/model.h"
#include "solver/solution.h"

#include <algorithm>
#include <boost/container/flat_set.hpp>
#include <map>
#include <set>

namespace lfcpa::reference {

using Locations = boost::container::flat_set<Location>;
using Holders = boost::container::flat_set<Holder>;
/// The paper's A. A holder with no pointee has no entry.
using Pairs = std::map<Holder, Locations>;

/// The functions that each call may reach.
using CallGraph = std::map<Point, std::set<FunctionId>>;

std::set<FunctionId> recursive_functions(const CallGraph &calls);

/// What a statement does to pointers, given the pairs before it and what is live after it.
struct Extractors {
  Holders def;
  Holders kill;
  Holders ref;
  Locations pointee;
  /// Whether the statement passes on the reached bit.
  bool passes = true;
};

class Memory {
public:
  Memory(const Program &program, Model model, const CallGraph &calls);

  /// Of any statement but a φ, a call or a return, which belong to the edges of the graph.
  Extractors extract(const Statement &statement, const Pairs &ain, const Holders &lout);

  /// The cells that share a byte with the region. T is every cell that a pointer can reach.
  Holders cells(const Region &region) const;
  /// What memory holds when the program starts.
  Pairs initial() const;
  /// Whether only the running activation can reach it: a register, or a local of a recursive
  /// function that is only ever named by loads and stores.
  bool is_private(const Holder &holder) const;
  /// Whether each entry to `function` makes the cell anew.
  bool is_fresh(const Holder &holder, FunctionId function) const;
  bool truncated() const { return truncated_; }

private:
  Holders cells(ObjectId object) const;
  Holders lval(const Locations &pointer, const Statement &access) const;
  Holders must(const Locations &targets, const Statement &store) const;
  Locations shift(const Locations &pointer, const Step &step);
  bool is_stacked(ObjectId object) const;

  const Program &program_;
  MemoryModel model_;
  std::set<FunctionId> recursive_;
  std::set<ObjectId> address_taken_;
  bool truncated_ = false;
};

Locations rval(const Operand &operand, const Pairs &pairs);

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
