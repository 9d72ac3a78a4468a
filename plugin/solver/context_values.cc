// What passes from a call into a context: the arguments, and what the callers have in cells.
#include "solver/points_to.h"

namespace lfcpa {
namespace {

/// A context asks what is in some cells: all together for a load, or each apart for a keyed callee.
Engine::Question question(CellSet cells, bool apart) {
  return uint64_t{static_cast<uint32_t>(cells)} << 1 | (apart ? 1 : 0);
}

/// A question on its way up the callers, with what the asker itself adds to the answer.
template <class Value>
struct Open {
  size_t task;
  CellSet cells;
  Value known;
};

} // namespace

PointsTo::PointsTo(const Setting &setting, const Plans &plans, Allowances &allowances,
                   CellSet retained)
    : setting_(setting), domain_(setting.domain), sets_(domain_.sets), states_(domain_.states),
      storage_(setting.storage), plans_(plans), retained_(retained),
      engine_(*this, setting.sharing, allowances, domain_.work) {}

// Only a function during which the outside world can run has to be solved again.
void PointsTo::set_world(State effect) {
  if (std::exchange(world_, effect) != effect)
    engine_.forget([&](FunctionId id) { return setting_.sharing.functions[id].exposes; });
}

PointsTo::NodeId PointsTo::solve(FunctionId function, std::span<const LocationSet> lanes,
                                 State state) {
  outside_ = state;
  const Arguments live = arguments(function, lanes);
  return engine_.solve(function, {live.data(), live.size()});
}

PointsTo::Arguments PointsTo::arguments(FunctionId function, std::span<const LocationSet> lanes) {
  const Plan &callee = *plans_[function];
  Arguments live;
  for (uint32_t lane : callee.live_lanes)
    live.push_back(static_cast<Label>(
        setting_.pre.completed(function, callee.function.parameters[lane],
                               lane < lanes.size() ? lanes[lane] : domain_.unknown)));
  if (callee.takes_rest)
    live.push_back(static_cast<Label>(
        sets_.join(lanes.subspan(std::min(lanes.size(), callee.function.parameters.size())))));
  return live;
}

/// What any of `cells` holds where the innermost task stands. Climbs the suspended callers until
/// none of the cells is left open, and notes their answers on the way back.
LocationSet PointsTo::current_value(CellSet cells) {
  boost::container::small_vector<Open<LocationSet>, 8> open;
  LocationSet value = LocationSet::Empty;
  const auto add = [&](LocationSet more) { value = sets_.join(value, more); };
  for (size_t task = engine_.depth() - 1; cells != CellSet::Empty; --task) {
    domain_.spend(2);
    value = LocationSet::Empty;
    const Node *context = task == 0 ? nullptr : &node(engine_.running(task));
    if (context != nullptr) {
      add(states_.added(context->state, cells));
      cells = states_.surviving(cells, context->state);
    }
    // An entry has nothing of the context's own locals, which start afresh.
    if (const auto entry = context != nullptr ? context->entry : outside_) {
      add(states_.added(*entry, cells));
      add(storage_.initial(states_.surviving(cells, *entry)));
      break;
    }
    const CellSet own = states_.intersect(cells, storage_.owned(context->function));
    add(storage_.initial(own));
    cells = states_.subtract(cells, own);
    if (const auto known = engine_.known(task, question(cells, false))) {
      add(LocationSet(*known));
      break;
    }
    if (cells != CellSet::Empty)
      open.push_back({task, cells, value});
  }
  for (auto each = open.rbegin(); each != open.rend(); ++each) {
    engine_.note(each->task, question(each->cells, false), static_cast<Label>(value));
    add(each->known);
  }
  return value;
}

/// As `current_value`, but keeping the cells apart.
State PointsTo::current_state(CellSet cells) {
  boost::container::small_vector<Open<State>, 8> open;
  State state = State::Unchanged;
  for (size_t task = engine_.depth() - 1; cells != CellSet::Empty; --task) {
    domain_.spend(2);
    const Node *context = task == 0 ? nullptr : &node(engine_.running(task));
    state = context != nullptr ? states_.restrict(context->state, cells) : State::Unchanged;
    if (const auto entry = context != nullptr ? context->entry : outside_) {
      state = states_.then(states_.restrict(*entry, cells), state);
      break;
    }
    cells = states_.subtract(states_.surviving(cells, state), storage_.owned(context->function));
    if (const auto known = engine_.known(task, question(cells, true))) {
      state = states_.then(State(*known), state);
      break;
    }
    if (cells != CellSet::Empty)
      open.push_back({task, cells, state});
  }
  for (auto each = open.rbegin(); each != open.rend(); ++each) {
    engine_.note(each->task, question(each->cells, true), static_cast<Label>(state));
    state = states_.then(state, each->known);
  }
  return state;
}

PointsTo::Label PointsTo::entry(FunctionId callee) {
  return static_cast<Label>(current_state(plans_[callee]->inputs));
}

PointsTo::Label PointsTo::answer(Engine::Question asked) {
  const auto cells = static_cast<CellSet>(asked >> 1);
  return asked == question(cells, true) ? static_cast<Label>(current_state(cells))
                                        : static_cast<Label>(current_value(cells));
}

size_t PointsTo::make(NodeId id, FunctionId function) {
  const Plan &plan = *plans_[function];
  domain_.spend(32 + (plan.slot_count() + 2 * plan.blocks.size()) / 2 + 4 * plan.calls.size());
  nodes_.resize(id.index + 1);
  Node &made = *(nodes_[id] = std::make_unique<Node>());
  made.function = function;
  made.plan = &plan;
  made.values.resize(plan.slot_count());
  made.reach.resize(plan.blocks.size());
  made.edges.resize(plan.shape.edge_count);
  made.block_states.resize(plan.blocks.size(), State::Unreached);
  made.after_calls.resize(plan.calls.size(), made.exits);
  made.dirty.resize(plan.shape.order.size());
  if (setting_.options.keep_facts)
    made.step_states.resize(plan.steps.size());
  return plan.calls.size();
}

void PointsTo::supply(NodeId id, std::span<const Label> arguments, std::optional<Label> entry) {
  Node &context = node(id);
  const Plan &plan = *context.plan;
  const bool fresh =
      std::exchange(context.block_states[BlockId(0)], State::Unchanged) == State::Unreached;
  // In a merged context, what every call agrees on is not approximated.
  context.fallbacks.merged_contexts = engine_.is_merged(id);
  const bool marks = context.fallbacks.merged_contexts && !fresh;
  bool grew = fresh;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const RegisterId parameter = i < plan.live_lanes.size()
                                     ? plan.function.parameters[plan.live_lanes[i]]
                                     : plan.function.variadic;
    const LocationSet before = context.values[plan.slot[parameter]];
    const auto given = static_cast<LocationSet>(arguments[i]);
    define(context, parameter,
           marks && given != before ? sets_.join(given, domain_.approximated) : given);
    grew = grew || context.values[plan.slot[parameter]] != before;
  }
  if (grew)
    mark(context, 0);
  if (!entry)
    return;
  auto state = static_cast<State>(*entry);
  if (marks)
    state = states_.then(
        state, states_.assign(states_.differing(state, *context.entry), {domain_.approximated}));
  if (!fresh)
    state = states_.join(*context.entry, state);
  if (std::exchange(context.entry, state) != state && !fresh)
    for (uint32_t rank : plan.reading_blocks)
      mark(context, rank);
}

void PointsTo::revisit(NodeId id, uint32_t call) {
  mark(node(id), node(id).plan->calls[call].rank);
}

void PointsTo::finish(NodeId id) {
  Node &context = node(id);
  context.after_calls = decltype(context.after_calls)();
  if (!setting_.options.keep_facts)
    context.block_states = decltype(context.block_states)();
}

} // namespace lfcpa
