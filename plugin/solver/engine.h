// Value contexts: finding the context for a call, and the order in which contexts are solved.
//
// The engine does not know what a value is. It compares *labels*, which are equal where values are.
//
// Outside recursion a callee is solved before its caller goes on. It asks the suspended callers for
// what it needs, and is then filed under their answers: a later call shares it if it gives the same
// ones, whatever else differs. Within a recursive component a context is instead *keyed* at once on
// all that it could need, and the component's contexts are iterated together. A function past its
// allowance has one *merged* context for all further calls.
//
// Calls are suspended on a stack of tasks, never on the machine's.
#pragma once

#include "solver/allowances.h"

#include <boost/unordered/unordered_flat_set.hpp>
#include <deque>

namespace lfcpa {

class Engine {
public:
  using NodeId = Id<struct NodeTag>;
  using Label = uint32_t;
  /// Never 0.
  using Question = uint64_t;

  /// The analysis that the engine drives. "The call" is where the innermost task stands.
  class Analysis {
  public:
    /// Sets up a new context, and says how many calls it has.
    virtual size_t make(NodeId id, FunctionId function) = 0;
    virtual void release(NodeId id) = 0;
    /// All that a callee could need from the call.
    virtual Label entry(FunctionId callee) = 0;
    virtual Label answer(Question question) = 0;
    /// Joins the call's values into a context. It has an `entry` if it is keyed or merged.
    virtual void supply(NodeId id, std::span<const Label> arguments,
                        std::optional<Label> entry) = 0;
    virtual bool has_work(NodeId id) const = 0;
    /// Goes on until the context is stable, or else false: a call has to wait for a new task.
    virtual bool run(NodeId id) = 0;
    /// What one of the context's calls yields has grown.
    virtual void revisit(NodeId id, uint32_t call) = 0;
    virtual void finish(NodeId id) = 0;

  protected:
    ~Analysis() = default;
  };

  Engine(Analysis &analysis, const Sharing &sharing, Allowances &allowances, uint64_t &work);

  /// The context that a call of the running context enters; none if it must wait, and ask again.
  NodeId enter(uint32_t call, FunctionId callee, std::span<const Label> arguments);
  /// The solved context for a call from outside.
  NodeId solve(FunctionId function, std::span<const Label> arguments);
  /// The running context's results have grown.
  void results_grew() { nodes_[tasks_.back().node].results_grew = true; }
  /// Later calls get new contexts for the functions that pass a test.
  void forget(const std::function<bool(FunctionId)> &test);

  /// The tasks, from 0 for the outside world, which runs no context.
  size_t depth() const { return tasks_.size(); }
  NodeId running(size_t task) const { return tasks_[task].node; }
  /// What the callers of a task's context have answered, if it has asked.
  std::optional<Label> known(size_t task, Question question) const;
  void note(size_t task, Question question, Label answer);

  using Links = boost::container::small_vector<std::pair<FunctionId, NodeId>, 1>;
  /// For each call of a context, the contexts that it enters, sorted by function.
  const std::vector<Links> &links(NodeId id) const { return nodes_[id].links; }
  bool is_merged(NodeId id) const { return merged_[nodes_[id].function] == id; }
  size_t contexts_made() const { return nodes_.size(); }

private:
  using KeyId = Id<struct KeyTag>;

  struct Node {
    FunctionId function;
    KeyId key;
    std::vector<Links> links;
    /// How many calls enter it, and those to revisit when its results grow.
    uint32_t link_count = 0;
    std::vector<std::pair<NodeId, uint32_t>> waiting;
    bool asks = false;
    /// It is among the `members` of a task.
    bool member = false;
    bool queued = false;
    bool results_grew = false;
  };

  /// Contexts are filed in a tree whose path is the function, the arguments, and then the entry or
  /// the answer to each question.
  struct Key {
    Question asks = 0;
    NodeId context;
  };

  /// The solving of one context with the others of its recursive component.
  /// A round, and a context to run in it.
  using Turn = std::pair<uint64_t, NodeId>;

  struct Task {
    NodeId root;
    NodeId node;
    /// A heap. Within a round the oldest context goes first, since most of the others wait for it.
    std::vector<Turn> queue;
    /// The last one taken.
    Turn turn{0, NodeId(0)};
    std::vector<NodeId> members;
    size_t collect_at = 64;
    /// The context that a call was suspended for.
    NodeId solved;
    /// For a root that asks: its questions in order, and their answers.
    std::vector<Question> questions;
    boost::unordered_flat_map<Question, Label> answers;
  };

  KeyId descend(KeyId key, Label label);
  NodeId find(FunctionId function, std::span<const Label> arguments, NodeId before);
  NodeId make(FunctionId function);
  NodeId schedule(NodeId id);
  void enqueue(Task &task, NodeId id);
  void run_tasks();
  void collect(Task &task);
  void file(const Task &task);
  void finish(Task &task);

  Analysis &analysis_;
  const Sharing &sharing_;
  Allowances &allowances_;
  uint64_t &work_;
  Table<NodeId, Node> nodes_;
  Table<KeyId, Key> keys_;
  Table<FunctionId, KeyId> roots_;
  boost::unordered_flat_map<uint64_t, KeyId> key_edges_;
  Table<FunctionId, NodeId> merged_;
  std::deque<Task> tasks_;
};

} // namespace lfcpa
