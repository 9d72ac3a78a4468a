// The flow- and context-insensitive pre-analysis: one set for each register and each region.
//
// It is Andersen's analysis over the same locations as the main solver. It finds the reachable
// functions, what escapes and which bytes are accessed, bounds every later set, and is the last
// fallback. Each register, and each region that is read or written in some plane, is a node, and
// sets flow along edges between nodes. An access through a large set gets no edges: it is repeated
// once a round, with the work shared between all sets that have a subset in common.
//
// It also decides where types are not trusted after all. At each fixed point, a statement that
// they leave with nothing is *relaxed*, for good and for every later phase.
#pragma once

#include "ir/hierarchy.h"
#include "ir/origins.h"
#include "memory/region_index.h"
#include "solver/shape.h"

#include <boost/container/flat_map.hpp>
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
  /// `budget` is the user's: 0 for no limit, and none for the default.
  PreAnalysis(Domain &domain, std::optional<uint64_t> budget);

  const std::vector<FunctionId> &reachable() const { return reachable_; }
  bool reaches(FunctionId function) const { return functions_[function].shape != nullptr; }
  const Shape &shape(FunctionId function) const { return *functions_[function].shape; }
  /// The functions that the outside world can call, and those started as threads or handlers.
  const std::vector<FunctionId> &entries() const { return entries_; }
  const std::vector<FunctionId> &spawned() const { return spawned_; }

  LocationSet value(FunctionId function, RegisterId reg) const {
    return values_[node(function, reg)];
  }
  LocationSet value(FunctionId function, const Operand &operand) const {
    return operand.reg() ? value(function, operand.reg()) : domain_.sets.of(operand);
  }
  size_t result_lanes(FunctionId function) const { return functions_[function].results.size(); }
  /// Whether later phases take the register's set from here: an integer that carries no pointer,
  /// a register that nothing defines, or one whose set was cut down and can lose nothing more.
  bool is_fixed(FunctionId function, RegisterId reg) const;
  /// What a register holds where a later phase has found `set`. Of a set that was cut down here,
  /// they can follow only null and `?`.
  LocationSet completed(FunctionId function, RegisterId reg, LocationSet set) const;

  /// The set of a call's first operand, less what cannot be called there.
  LocationSet callable(const Statement &call, LocationSet callee) const;
  /// What a `Call` or `Spawn` can run when its first operand has this set.
  CallTargets targets(const Statement &call, LocationSet callee) const;
  bool calls_outside(const Statement &call, LocationSet callee) const;

  /// All that a load of a bounded region can find in the region's plane; with none, in any.
  LocationSet contents(const Region &region) const;
  LocationSet contents(ObjectId object) const;
  /// The part of that which outside code puts into a member that it has without the object.
  LocationSet lent(const Region &region) const;
  /// Whether a statement, or the outside world, can write the region.
  bool written(const Region &region) const;
  /// The regions of an object that are read, and those that are written.
  std::pair<std::vector<Region>, std::vector<Region>> accessed(ObjectId object) const;

  bool escaped(ObjectId object) const { return objects_[domain_.sets.stand_in(object)].escaped; }
  /// Whether outside code has the address of a member, if not of all the object.
  bool exposed(ObjectId object) const {
    return escaped(object) || lent_.contains(domain_.sets.stand_in(object));
  }
  /// Whether the object's address is used other than by a direct access or call.
  bool address_taken(ObjectId object) const { return objects_[object].address_taken; }
  /// Whether large sets have left escaped objects to `unknown`, and whether some had to escape.
  bool flooded() const { return flooded_; }
  bool passed_budget() const { return passed_budget_; }
  /// The statements that were relaxed.
  const std::vector<Point> &puns() const { return puns_; }

private:
  using NodeId = Id<struct NodeTag>;
  using UseId = Id<struct UseTag>;

  struct Node {
    /// For a region that is read: it gets what a load in this plane sees of each set.
    PlaneId sees;
    /// What its successors have had of its set.
    LocationSet sent = LocationSet::Empty;
    bool queued = false;
    /// Its set grew too large. Whatever flows here escapes instead.
    bool overflowed = false;
    /// In a flood, its set grew large. It leaves out what its `unknown` stands for.
    bool abridged = false;
    boost::container::small_vector<NodeId, 2> successors;
    boost::container::small_vector<UseId, 2> uses;
  };
  /// A statement that must be looked at again when an operand grows.
  struct Use {
    const Statement *statement;
    FunctionId function;
    AccessId *access;
    /// The addresses or callees that already have their edges.
    LocationSet seen = LocationSet::Empty;
    bool polled = false;
    bool waits = false;
  };
  struct FunctionNodes {
    std::unique_ptr<Shape> shape;
    uint32_t first_register = 0;
    UseId first_use;
    std::vector<NodeId> results;
    bool entry = false;
    bool spawned = false;
  };
  using ByPlane = boost::container::flat_map<PlaneId, std::unique_ptr<RegionIndex<NodeId>>>;
  struct Accesses {
    ByPlane reads;
    ByPlane writes;
  };
  struct ObjectNodes {
    std::unique_ptr<Accesses> accesses;
    bool escaped = false;
    bool address_taken = false;
  };
  /// A node whose locations are looked at one by one.
  struct Watched {
    NodeId node;
    LocationSet seen = LocationSet::Empty;
  };
  using RegionNodes = boost::unordered_flat_map<Region, NodeId, RegionHash>;

  // pre_analysis.cc: the graph and its fixed point.
  NodeId node(FunctionId function, RegisterId reg) const {
    return NodeId(functions_[function].first_register + reg.index);
  }
  NodeId add_node(PlaneId sees = {});
  void flow(LocationSet set, NodeId to);
  void enqueue(NodeId id);
  void connect(NodeId from, NodeId to);
  void connect(FunctionId function, const Operand &from, NodeId to);
  void propagate(NodeId id);
  void settle();
  void drain();
  bool poll();
  void reach(FunctionId function);
  void add_statements(FunctionId function);
  void add_statement(Point at, const Statement &statement);
  void start_watching(UseId id);
  void evaluate(UseId id);
  /// What a question adds waits for the program's own fixed point, and so cannot change it.
  bool is_put_off(const Statement &statement) const { return !answering_ && is_added(statement); }

  // memory.cc: loads, stores and escape.
  Accesses &accesses(ObjectId object);
  bool outside_writes(ObjectId object) const;
  template <class Visit>
  void for_each_meeting(const ByPlane &nodes, const Region &region, const Visit &visit) const;
  LocationSet unwritten(const Region &region) const;
  NodeId read_node(const Region &region);
  NodeId write_node(const Region &region);
  bool polls(UseId id, LocationSet pointer);
  void load(UseId id, bool polling);
  void store(UseId id, bool polling);
  void write(LocationSet targets, AccessId id, LocationSet value);
  void find_addresses();
  void hand_over(FunctionId function, const Statement &statement, size_t operand);
  void lend(const Location &pointer, bool to_number);
  void escape(ObjectId object);

  // merging.cc: objects that are always accessed together.
  void merge_objects();
  void watch_for_flood();
  LocationSet abridge(LocationSet set, Node &node);
  void rename_merged(LocationSet fresh, LocationSet members);

  // calls.cc: calls.
  void call(UseId id);
  void bind(const Use &use, FunctionId callee);
  void call_outside(const Use &use);
  void enter_from_outside(FunctionId function);

  // puns.cc: the statements that are left with nothing.
  bool relax();
  const Statement *origin_of(FunctionId function, Operand pointer) const;
  bool relax_call(FunctionId function, const Statement &call);
  bool relax_access(FunctionId function, const Statement &statement, AccessId &id);
  bool finds_nothing(FunctionId function, const Statement &load, LocationSet pointer,
                     const Access &access);
  bool finds_only_puns(LocationSet pointer, const Access &access);

  Domain &domain_;
  const Program &program_;
  mutable ClassHierarchy hierarchy_{program_};
  bool answering_ = false;
  uint64_t next_merge_ = UINT64_MAX;
  uint64_t merge_interval_ = 0;
  uint32_t merges_ = 0;
  /// Most large sets lead to merged memory that has escaped. Then `covered_` has the other objects
  /// that have.
  bool flooded_ = false;
  LocationSet covered_ = LocationSet::Empty;
  bool passed_budget_ = false;
  uint64_t next_cut_ = UINT64_MAX;
  uint64_t cut_interval_ = 0;
  uint32_t most_objects_ = UINT32_MAX;

  Table<NodeId, LocationSet> values_;
  Table<NodeId, Node> nodes_;
  Table<UseId, Use> uses_;
  Table<FunctionId, FunctionNodes> functions_;
  Table<ObjectId, ObjectNodes> objects_;
  RegionNodes read_nodes_;
  RegionNodes write_nodes_;
  /// What has escaped, and what typed code gives to outside code: as any pointer, or as one to a
  /// number.
  Watched outside_;
  std::array<Watched, 2> handed_;
  /// Memory's way to `outside_`, in all its planes; and what was stored through T.
  NodeId escaping_;
  NodeId anywhere_;
  bool anywhere_escapes_ = false;
  boost::unordered_flat_map<ObjectId, std::vector<Region>> lent_;

  /// Nodes are visited in sweeps of rising number.
  std::priority_queue<NodeId, std::vector<NodeId>, std::greater<>> sweep_;
  std::vector<NodeId> next_sweep_;
  NodeId visiting_;
  /// The uses of large sets that have grown. They wait until the rest is stable, and so see many
  /// changes at once.
  std::vector<UseId> waiting_;
  std::vector<UseId> polled_;
  /// What this round's polled stores bring, so that equal accesses are made once.
  std::map<std::pair<LocationSet, AccessId>, LocationSet> polled_stores_;
  uint32_t round_ = 0;
  LocationSets::Fold load_fold_;
  LocationSets::Fold store_fold_;
  LocationSets::Fold call_fold_;

  std::vector<FunctionId> reachable_;
  size_t functions_added_ = 0;
  std::vector<FunctionId> entries_;
  std::vector<FunctionId> spawned_;
  LocationSet with_body_ = LocationSet::Empty;
  LocationSet without_body_ = LocationSet::Empty;
  /// Calls that no target fits, and those that can reach nothing but data, such as code made at
  /// run time.
  boost::unordered_flat_set<const Statement *> untyped_calls_;
  boost::unordered_flat_set<const Statement *> data_calls_;
  std::vector<Point> puns_;
};

} // namespace lfcpa
