#include "solver/world.h"

#include "solver/limits.h"

namespace lfcpa {
namespace {

using NodeId = PointsTo::NodeId;

class World {
public:
  World(const Setting &setting, const Plans &plans, Allowances &allowances, CellSet retained)
      : setting_(setting), domain_(setting.domain), states_(domain_.states), retained_(retained),
        points_to_(setting, plans, allowances, retained) {}

  ContextGraph solve() {
    State by_entries = State::Unchanged;
    const bool limited = setting_.options.budget != 0;
    for (int round = 1;; ++round) {
      const State next = states_.join(by_entries, solve_round(by_entries));
      if (next == by_entries || (limited && round > limits::kWorldRounds))
        return graph();
      by_entries = limited && round == limits::kWorldRounds ? flow_insensitive() : next;
    }
  }

  /// The function being solved, for an error message.
  FunctionId current() const {
    const NodeId id = points_to_.engine().running(points_to_.engine().depth() - 1);
    return id ? points_to_.node(id).function : FunctionId();
  }

private:
  /// The state in which the cells of some objects have been given `unknown`.
  State opened(const std::function<bool(ObjectId)> &test) {
    return states_.assign(setting_.storage.tracked_where(test), {domain_.unknown});
  }

  State flow_insensitive() {
    return states_.tabulate(retained_, [&](CellId cell) {
      Region region = setting_.storage.cells()[cell].region;
      region.location.plane = domain_.program.trusts_types ? kCopyPlane : kAnyPlane;
      return Held{domain_.sets.join(setting_.pre.contents(region), domain_.approximated)};
    });
  }

  /// Gives what the entry points leave in retained cells.
  State solve_round(State by_entries) {
    const Program &program = domain_.program;
    const Sharing &sharing = setting_.sharing;
    points_to_.set_world(
        states_.then(states_.assign(setting_.storage.escaped(), {domain_.unknown}), by_entries));
    // An entry point can name a heap or local object from before its call only if it is retained.
    const auto lasts = [&](ObjectId id) {
      return setting_.pre.escaped(id) &&
             (program.objects[id].kind == ObjectKind::Global || sharing.objects[id].retained);
    };
    const State at_entry = states_.then(opened(lasts), by_entries);
    at_start_ = sharing.entered_early
                    ? at_entry
                    : opened([&](ObjectId id) { return sharing.objects[id].written_early; });
    starts_.clear();
    if (program.start)
      starts_.push_back(points_to_.solve(program.start, {}, at_start_));

    // What any code leaves in retained memory, the next entry point finds there.
    ids_.clear();
    order_.clear();
    found_ = states_.then(at_entry, gather(starts_));
    State left = State::Unchanged;
    for (State before = State::Unreached; found_ != before;) {
      before = found_;
      solve_entries();
      ids_.clear();
      order_.clear();
      left = gather(entries_);
      found_ = states_.then(found_, left);
    }
    return left;
  }

  void solve_entries() {
    const PreAnalysis &pre = setting_.pre;
    entries_.clear();
    for (FunctionId id : pre.entries()) {
      const std::vector lanes(domain_.program.functions[id].parameters.size() + 1, domain_.unknown);
      entries_.push_back(points_to_.solve(id, lanes, found_));
    }
    for (FunctionId id : pre.spawned()) {
      const Function &function = domain_.program.functions[id];
      std::vector<LocationSet> lanes;
      for (RegisterId parameter : function.parameters)
        lanes.push_back(pre.value(id, parameter));
      if (function.variadic)
        lanes.push_back(pre.value(id, function.variadic));
      entries_.push_back(points_to_.solve(id, lanes, found_));
    }
  }

  /// Numbers the contexts that `roots` reach, and joins what they leave to the outside world.
  State gather(std::span<const NodeId> roots) {
    State left = State::Unchanged;
    ids_.resize(points_to_.engine().contexts_made());
    size_t next = order_.size();
    const auto visit = [&](NodeId id) {
      if (!ids_[id]) {
        ids_[id] = ContextId(order_.size());
        order_.push_back(id);
      }
    };
    for (NodeId root : roots) {
      visit(root);
      left = states_.join(left, points_to_.node(root).left);
    }
    for (; next < order_.size(); ++next) {
      left = states_.join(left, points_to_.node(order_[next]).exposed);
      for (const Engine::Links &links : points_to_.engine().links(order_[next]))
        for (const auto &link : links)
          visit(link.second);
      domain_.work += 1 + points_to_.engine().links(order_[next]).size();
    }
    return left;
  }

  ContextGraph graph() {
    gather(starts_);
    for (NodeId id : entries_)
      points_to_.node(id).entered_in = found_;
    for (NodeId id : starts_)
      points_to_.node(id).entered_in = at_start_;
    ContextGraph graph;
    graph.contexts.reserve(order_.size());
    for (NodeId id : order_) {
      Context &context = points_to_.node(id);
      const Plan &plan = *context.plan;
      for (size_t call = 0; call < plan.calls.size(); ++call) {
        const Point at{context.function, plan.shape.order[plan.calls[call].rank],
                       plan.steps[plan.calls[call].step].index};
        for (const auto &link : points_to_.engine().links(id)[call])
          context.callees.push_back({ids_[id], at, ids_[link.second]});
      }
      std::ranges::stable_sort(context.callees, {}, &CallEdge::call);
      graph.contexts.add(std::move(context));
    }
    graph.link_callers();
    return graph;
  }

  const Setting &setting_;
  Domain &domain_;
  States &states_;
  CellSet retained_;
  PointsTo points_to_;
  std::vector<NodeId> starts_;
  std::vector<NodeId> entries_;
  /// The states in which the program starts, and in which an entry point is called.
  State at_start_ = State::Unchanged;
  State found_ = State::Unchanged;
  Table<NodeId, ContextId> ids_;
  std::vector<NodeId> order_;
};

} // namespace

ContextGraph solve_entry_points(const Setting &setting, const Plans &plans, Allowances &allowances,
                                CellSet retained) {
  World world(setting, plans, allowances, retained);
  try {
    return world.solve();
  } catch (const OverBudget &) {
    throw;
  } catch (const std::exception &error) {
    const Program &program = setting.domain.program;
    const FunctionId function = world.current();
    if (!function || !program.functions[function].object)
      throw;
    throw std::runtime_error(std::string(error.what()) + ", in " +
                             program.objects[program.functions[function].object].name);
  }
}

} // namespace lfcpa
