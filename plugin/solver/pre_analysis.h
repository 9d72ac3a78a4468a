// The flow- and context-insensitive pre-analysis: one set for each register and each region.
//
// It is Andersen's analysis over the same locations as the main solver. It finds the reachable
// functions, what escapes and which bytes are accessed, bounds every later set, and is the last
// fallback. Each register, and each distinct region read or written, is a node, and sets flow
// along edges between nodes. An access through a large set gets no edges: it is repeated once a
// round, with the work shared between all sets that have a subset in common.
//
// Its own budget is met by letting the members of the largest sets escape, so that `unknown`
// stands for them.
//
// It can be run a second time with some objects *folded*; folding.h says what that means.
#pragma once

#include "memory/region_index.h"
#include "solver/shape.h"

#include <boost/unordered/unordered_flat_set.hpp>
#include <memory>
#include <queue>

namespace lfcpa {

struct CallTargets {
  /// In the order of their objects.
  boost::container::small_vector<FunctionId, 2> bodies;
  bool outside = false;
};

class PreAnalysis {
public:
  /// A `budget` of 0 is no limit.
  PreAnalysis(Domain &domain, uint64_t budget);
  /// `whole` again, with some of its escaped objects folded. It must outlive the result.
  PreAnalysis(const PreAnalysis &whole, LocationSet folded);

  const std::vector<FunctionId> &reachable() const { return reachable_; }
  bool reaches(FunctionId function) const { return functions_[function].shape != nullptr; }
  const Shape &shape(FunctionId function) const { return *functions_[function].shape; }
  /// The functions that the outside world can call, and those started as threads or handlers.
  const std::vector<FunctionId> &entries() const { return entries_; }
  const std::vector<FunctionId> &spawned() const { return spawned_; }

  LocationSet value(FunctionId function, RegisterId reg) const {
    return nodes_[NodeId(functions_[function].first_register + reg.index)].value;
  }
  LocationSet value(FunctionId function, const Operand &operand) const {
    return operand.reg() ? value(function, operand.reg()) : domain_.sets.of(operand);
  }
  size_t result_lanes(FunctionId function) const { return functions_[function].results.size(); }
  /// Whether later phases take the register's set from here: an integer that carries no pointer,
  /// a register that nothing defines, or one whose set was cut down.
  bool is_fixed(FunctionId function, RegisterId reg) const;

  /// What a `Call` or `Spawn` can run when its callee has this set.
  CallTargets targets(const Statement &call, LocationSet callee) const;
  uint32_t body_count(LocationSet callee) const {
    return domain_.sets.object_count(domain_.sets.only(callee, with_body_));
  }
  bool calls_outside(const Statement &call, LocationSet callee) const;

  /// All that a bounded region can hold.
  LocationSet contents(const Region &region) const;
  LocationSet contents(ObjectId object) const;
  /// Whether a statement, or the outside world, can write the region.
  bool written(const Region &region) const;
  /// The regions of an object that are read, and those that are written.
  std::pair<std::vector<Region>, std::vector<Region>> accessed(ObjectId object) const;

  LocationSet read_only() const { return read_only_; }
  bool escaped(ObjectId object) const { return objects_[object].escaped; }
  /// Whether the object's address is used other than by a direct access or call.
  bool address_taken(ObjectId object) const { return objects_[object].address_taken; }
  /// Whether anything escaped only to meet the budget.
  bool overflowed() const { return overflowed_; }

  /// The pre-analysis without folding, which may be this one.
  const PreAnalysis &whole() const { return whole_ != nullptr ? *whole_ : *this; }
  LocationSet folded() const { return folded_; }
  bool is_folded(ObjectId object) const { return domain_.sets.holds(folded_, object); }
  /// `set`, which an operand has in some context, with what folding has left to its `unknown`.
  LocationSet unfold(FunctionId function, const Operand &operand, LocationSet set) const;
  /// `Domain::compute`, for operands that may have been folded.
  LocationSet compute(FunctionId function, const Statement &statement, AccessId step,
                      std::span<const LocationSet> operands) const;

private:
  using NodeId = Id<struct NodeTag>;
  using UseId = Id<struct UseTag>;

  struct Node {
    LocationSet value = LocationSet::Empty;
    bool queued = false;
    /// Its set grew too large. Whatever flows here escapes instead.
    bool overflowed = false;
    /// For the node of a written region, its index in `written_`.
    uint32_t written = UINT32_MAX;
    boost::container::small_vector<NodeId, 2> successors;
    boost::container::small_vector<UseId, 2> uses;
  };
  /// A statement that must be looked at again when an operand grows.
  struct Use {
    const Statement *statement;
    FunctionId function;
    AccessId access;
    /// The addresses or callees that already have their edges.
    LocationSet seen = LocationSet::Empty;
    bool polled = false;
  };
  struct FunctionNodes {
    std::unique_ptr<Shape> shape;
    uint32_t first_register = 0;
    std::vector<NodeId> results;
    bool entry = false;
    bool spawned = false;
  };
  struct Accesses {
    RegionIndex<NodeId> reads;
    RegionIndex<NodeId> writes;
  };
  struct ObjectNodes {
    std::unique_ptr<Accesses> accesses;
    bool escaped = false;
    bool address_taken = false;
  };
  using RegionNodes = boost::unordered_flat_map<Region, NodeId, RegionHash>;

  // pre_analysis.cc: the graph and its fixed point.
  PreAnalysis(Domain &domain, uint64_t budget, const PreAnalysis *whole, LocationSet folded);
  NodeId node(FunctionId function, RegisterId reg) const;
  void flow(LocationSet set, NodeId to);
  void connect(NodeId from, NodeId to);
  void connect(FunctionId function, const Operand &from, NodeId to);
  void propagate(NodeId id);
  void drain();
  bool poll();
  void solve();
  void reach(FunctionId function);
  void add_statements(FunctionId function);
  void add_statement(Point at, const Statement &statement);
  void evaluate(UseId id);

  // pre_memory.cc: loads, stores and escape.
  Accesses &accesses(ObjectId object);
  bool outside_writes(ObjectId object) const;
  NodeId read_node(const Region &region);
  NodeId write_node(const Region &region);
  void load(UseId id, bool polling);
  void store(UseId id, bool polling);
  void write(LocationSet targets, AccessId id, LocationSet stored);
  void find_addresses();
  void escape_new_objects();
  void escape(ObjectId object);

  // pre_calls.cc: calls.
  void call(UseId id);
  void bind(const Use &use, FunctionId callee);
  void spawn(FunctionId function);
  void call_outside(const Use &use);
  void enter_from_outside(FunctionId function);
  bool give_up_on_data_calls();

  // folding.cc: what a folded run takes over from the whole one.
  void inherit();
  void keep_wrappers(FunctionId function, const Statement &call);

  Domain &domain_;
  const Program &program_;
  const PreAnalysis *whole_;
  LocationSet folded_;
  /// All that `unknown` stands for in a folded run.
  LocationSet hidden_ = LocationSet::Empty;
  uint64_t next_cut_;
  uint64_t cut_interval_;
  uint32_t most_objects_ = UINT32_MAX;
  bool overflowed_ = false;

  Table<NodeId, Node> nodes_;
  Table<UseId, Use> uses_;
  Table<FunctionId, FunctionNodes> functions_;
  Table<ObjectId, ObjectNodes> objects_;
  RegionNodes read_nodes_;
  RegionNodes write_nodes_;
  std::vector<Region> written_;
  /// What has escaped, and what was stored through T.
  NodeId outside_;
  NodeId anywhere_;
  bool anywhere_escapes_ = false;
  LocationSet escaped_seen_ = LocationSet::Empty;

  /// Nodes are visited in sweeps of rising number.
  std::priority_queue<NodeId, std::vector<NodeId>, std::greater<>> sweep_;
  std::vector<NodeId> next_sweep_;
  NodeId visiting_;
  std::vector<UseId> polled_;
  /// What this round's polled stores bring, so that equal accesses are made once.
  std::map<std::pair<LocationSet, AccessId>, LocationSet> polled_stores_;
  uint32_t round_ = 0;
  LocationSets::Fold load_fold_;
  LocationSets::Fold store_fold_;

  std::vector<FunctionId> reachable_;
  size_t functions_added_ = 0;
  std::vector<FunctionId> entries_;
  std::vector<FunctionId> spawned_;
  /// Functions, and the objects that no store changes.
  LocationSet read_only_ = LocationSet::Empty;
  LocationSet with_body_ = LocationSet::Empty;
  LocationSet without_body_ = LocationSet::Empty;
  /// Calls that can reach nothing but data, such as code made at run time.
  boost::unordered_flat_set<const Statement *> data_calls_;
  /// In a folded run, the allocation wrappers that `unknown` stands for at a call.
  boost::unordered_flat_map<const Statement *, LocationSet> wrappers_;
};

} // namespace lfcpa
