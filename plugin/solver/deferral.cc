// Deferral: leaving what a recursion stores in weak cells for the next time round a caller's loop.
//
// A recursion that links its frames into lists adds to cells that are never killed, so each order
// of its calls gives other contexts, exponentially many. If it is called in a loop, none of those
// is in the solution: what it adds comes round the loop, and in the end it adds nothing new.
//
// So such a component's calls get the weak cells as they were when it was entered. That is less
// than the equations give, and a lower bound is all that an early visit of the loop needs. Once a
// visit has left something out it must be repeated anyway, and its calls leave out the other cells
// that vary too. The visit that leaves nothing out is exact. If the solution still reaches a
// context that did, `PointsTo::solve` says so and the round is run again without deferral.
#include "solver/points_to.h"

#include <algorithm>

namespace lfcpa {

bool PointsTo::defers(Task &task, FunctionId function) {
  if (!joins_task(function) || !policy_.may_defer(function) ||
      !(policy_.defers(function) || task.members.size() > setting_.options.defer_after))
    return false;
  if (!task.in_loop)
    task.in_loop = std::any_of(tasks_.begin() + 1, tasks_.end() - 1, [&](const Task &caller) {
      const Shape &shape = node(caller.node).plan->shape;
      return shape.in_loop[shape.rank[caller.block]];
    });
  if (*task.in_loop)
    policy_.begin_deferring(function);
  return *task.in_loop;
}

/// What is left of a call's `entry`. `key` has the function and the arguments.
State PointsTo::defer(Task &task, FunctionId function, KeyId key, State entry) {
  const CellSet inputs = plans_[function]->inputs;
  const State first = states_.restrict(node(task.root).entry, inputs);
  State less = states_.then(states_.restrict(first, storage_.weak()),
                            states_.restrict(entry, storage_.killable()));
  task.incomplete |= less != entry;
  if (task.incomplete && !keys_[descend(key, static_cast<uint32_t>(less))].context) {
    task.varying = states_.unite(task.varying, states_.differing(less, first));
    less = states_.then(less,
                        states_.assign(states_.intersect(task.varying, inputs), {.killed = true}));
  }
  node(task.node).incomplete |= less != entry;
  return less;
}

} // namespace lfcpa
