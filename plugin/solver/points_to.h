// The points-to analysis, forward over value contexts.
//
//   Ain  = the union of Aout over the reached predecessors, restricted to Lin
//   Aout = (Ain - Kill × T) ∪ Def × Pointee, restricted to Lout
//
// A context is a function with the sets of its live parameters and of the cells that it reads
// before writing them. Its states record only what it changes, so all else bypasses it.
//
// Outside recursion a callee is solved before its caller goes on. It asks the suspended callers
// for what each load finds in the cells that it has not killed, and is then filed under those
// answers: a later call shares it if it gives the same ones, whatever else differs. Within a
// recursive component a context is instead *keyed* at once on every cell that it could read, and
// the component's contexts are iterated together. Calls are suspended on a stack of tasks, never on
// the machine's.
#pragma once

#include "solver/plan.h"
#include "solver/policy.h"

#include <boost/dynamic_bitset.hpp>

namespace lfcpa {

/// The states that stand for the outside world's doings.
struct World {
  /// What happens whenever it runs.
  State effect = State::Unchanged;
  /// In which it calls an entry point, and in which the program starts.
  State at_entry = State::Unchanged;
  State at_start = State::Unchanged;
  /// The retained cells that are live while it runs.
  CellSet live = CellSet::Empty;
};

struct Solved {
  ContextGraph graph;
  /// What entry points leave in retained cells, for the code that called the outside world to find.
  State left_by_entries = State::Unchanged;
  uint64_t contexts_made = 0;
  /// The graph is only a lower bound, because of what these functions deferred.
  std::vector<FunctionId> incomplete;
};

class PointsTo {
public:
  PointsTo(const Setting &setting, const Table<FunctionId, std::unique_ptr<Plan>> &plans,
           const World &world, Policy &policy);

  Solved solve();
  /// The function being solved, for an error message.
  FunctionId current() const;

private:
  using NodeId = Id<struct NodeTag>;
  using KeyId = Id<struct KeyTag>;
  using Arguments = boost::container::small_vector<LocationSet, 8>;

  struct Site {
    /// The contexts that the call enters, sorted by function.
    boost::container::small_vector<std::pair<FunctionId, NodeId>, 1> links;
    /// Joined over every context that it has entered, so that what follows only grows.
    std::array<State, kExits> exits{State::Unreached, State::Unreached, State::Unreached};

    NodeId entered(FunctionId function) const;
  };

  /// A context while it is being solved.
  struct Node : Context {
    std::vector<Site> sites;
    std::vector<LocationSet> results;
    /// By rank; none is set below `first_dirty`.
    boost::dynamic_bitset<> dirty;
    uint32_t first_dirty = 0;
    /// Whether `entry` has all its inputs, as opposed to its asking the callers.
    bool keyed = false;
    State entry = State::Unchanged;
    /// What its callers have in weak cells already, so that its states and exits leave it out.
    /// If it is not keyed, what its callees take for given.
    State given = State::Unchanged;
    KeyId key;
    /// The calls that enter it, and the contexts and block ranks to visit when its exits grow.
    uint32_t link_count = 0;
    boost::unordered_flat_set<std::pair<uint32_t, uint32_t>> waiting;
    /// Retained cells as they are when the outside world runs, and when it returns.
    State exposed = State::Unchanged;
    State left = State::Unchanged;
    /// It is among the `members` of a task.
    bool member = false;
    bool finished = false;
    bool queued = false;
    bool exits_grew = false;
    /// One of its calls has deferred something.
    bool incomplete = false;
  };

  /// What a context asks of its callers: what is in these cells, all together or (true) each apart.
  using Question = std::pair<CellSet, bool>;

  /// Contexts are filed in a tree whose path is the function, the arguments, and then the entry
  /// state or the answer to each question.
  struct Key {
    Question asks;
    NodeId context;
  };

  /// The solving of one context with the others of its recursive component.
  struct Task {
    NodeId root;
    /// A heap. The oldest context goes first, since most of the others wait for it.
    std::vector<NodeId> queue;
    std::vector<NodeId> members;
    size_t collect_at = 64;
    /// Whether a suspended caller stands in a loop, whether any member is `incomplete`, and the
    /// cells that its calls then leave out.
    std::optional<bool> in_loop;
    bool incomplete = false;
    CellSet varying = CellSet::Empty;
    /// Where it stands. `step` and `target` matter only while it is suspended at a call.
    NodeId node;
    BlockId block;
    uint32_t step = 0;
    uint32_t target = 0;
    State state = State::Unchanged;
    /// The context that the call was suspended for.
    NodeId answer;
    /// For a root that is not keyed: its questions in order, and the sets or states that answer
    /// them.
    std::vector<Question> questions;
    boost::unordered_flat_map<Question, uint32_t> answers;

    void note(const Question &question, uint32_t answer) {
      questions.push_back(question);
      answers.emplace(question, answer);
    }
  };

  /// A question on its way up the callers, with what the asker itself adds to the answer.
  template <class Value>
  struct Open {
    Task *asker;
    CellSet cells;
    Value known;
  };

  /// The one context of a function whose contexts are merged, and what its first call gave it.
  struct Merged {
    NodeId context;
    Arguments first_arguments;
    State first_entry = State::Unchanged;
  };

  enum class Flow : uint8_t { Continues, Stops, Suspended };

  // points_to.cc: the equations within a function.
  bool run(Task &task, Node &node);
  Flow run_block(Task &task, Node &node);
  Flow execute(Task &task, Node &node, const Plan::Step &step);
  void load(Node &node, const Plan::Step &step);
  Flow store(Task &task, Node &node, const Plan::Step &step);
  Flow call(Task &task, Node &node, const Plan::Step &step);
  Flow wide_call(Task &task, Node &node, const Plan::Step &step);
  Flow after_call(Task &task, Node &node, const Plan::Step &step);
  void take_results(Node &node, const Plan::Step &step, const Node &callee);
  void take_exits(Node &node, Site &site, const Node &callee);
  void give_results(Node &node, const Plan::Step &step);
  void leave(Node &node, BlockId block, Exit exit, State state);
  void follow(Node &node, const Plan::Edge &edge, State state);
  void apply(Task &task, const Node &node, State effect);
  void expose(Node &node, State state);
  void define(Node &node, RegisterId reg, LocationSet set);
  LocationSet mark_of(LocationSet set) const {
    return sets_.holds(set, kApproximated) ? domain_.approximated : LocationSet::Empty;
  }
  static void mark(Node &node, uint32_t rank);
  static LocationSet operand(const Node &node, const Plan::Step &step, size_t index);

  // value_contexts.cc: finding, making and scheduling contexts.
  Node &node(NodeId id) const { return *nodes_[id]; }
  Arguments arguments(const Plan &callee, std::span<const LocationSet> lanes);
  LocationSet current_value(CellSet cells);
  State current_state(CellSet cells);
  KeyId descend(KeyId key, uint32_t label);
  NodeId enter(FunctionId function, const Arguments &arguments, NodeId before);
  NodeId enter_asking(FunctionId function, const Arguments &arguments, KeyId key);
  NodeId enter_keyed(FunctionId function, const Arguments &arguments, KeyId key, NodeId before);
  NodeId make(FunctionId function);
  void supply(Node &node, const Arguments &arguments, State entry);
  bool joins_task(FunctionId function) const;
  NodeId schedule(NodeId id);
  void enqueue(Task &task, NodeId id);
  void link(Site &site, FunctionId function, NodeId callee);
  void run_tasks();
  void collect(Task &task);
  void file(const Task &task);
  void finish(Task &task);

  // merging.cc
  NodeId enter_merged(FunctionId function, const Arguments &arguments);
  void leave_for_merged(Task &task, NodeId id);

  // deferral.cc
  bool defers(Task &task, FunctionId function);
  State defer(Task &task, FunctionId function, KeyId key, State entry);

  // roots.cc: the entry points, and the graph that they reach.
  NodeId solve_root(FunctionId function, std::span<const LocationSet> lanes, State state);
  NodeId solve_for_any_call(FunctionId function, LocationSet mark, State state);
  void solve_wide_calls();
  std::vector<NodeId> solve_entries(State state);
  State gather(std::span<const NodeId> roots, Table<NodeId, ContextId> &ids,
               std::vector<NodeId> &order);

  const Setting &setting_;
  Domain &domain_;
  LocationSets &sets_;
  States &states_;
  Storage &storage_;
  const Table<FunctionId, std::unique_ptr<Plan>> &plans_;
  const World &world_;
  Policy &policy_;

  Table<NodeId, std::unique_ptr<Node>> nodes_;
  Table<KeyId, Key> keys_;
  boost::unordered_flat_map<uint64_t, KeyId> key_edges_;
  /// The first task stands for the outside world.
  std::deque<Task> tasks_;
  Table<FunctionId, Merged> merged_;
  std::vector<std::pair<NodeId, const Plan::Step *>> wide_calls_;
};

} // namespace lfcpa
