// The points-to equations within one context.
#include "solver/points_to.h"

#include "solver/equations.h"

namespace lfcpa {

LocationSet PointsTo::operand(const Node &node, const Plan::Step &step, size_t index) {
  const Plan::Source &source = node.plan->sources[step.first_source + index];
  LocationSet set = source.slot == Plan::kDead ? source.fixed : node.values[source.slot];
  if (source.ages)
    set = sets_.aged(set);
  return source.guard ? narrowed(node, set, source.guard) : set;
}

LocationSet PointsTo::narrowed(const Node &node, LocationSet set, GuardId guard) {
  return setting_.conditions.narrow(set, node.plan->guards, guard, [&](const Operand &other) {
    return value_in(setting_.pre, node, other);
  });
}

void PointsTo::mark(Node &node, uint32_t rank) {
  if (node.block_states[node.plan->shape.order[rank]] == State::Unreached)
    return;
  node.dirty.set(rank);
  node.first_dirty = std::min(node.first_dirty, rank);
}

void PointsTo::define(Node &node, RegisterId reg, LocationSet set) {
  const uint32_t slot = node.plan->slot[reg];
  if (slot == Plan::kDead)
    return;
  const LocationSet joined =
      sets_.join(node.values[slot], setting_.pre.completed(node.function, reg, set));
  if (std::exchange(node.values[slot], joined) != joined)
    for (uint32_t rank : node.plan->users(slot))
      mark(node, rank);
}

void PointsTo::follow(Node &node, const Plan::Edge &edge, State state) {
  const Plan::BlockPlan &target = node.plan->blocks[edge.to];
  State &known = node.block_states[edge.to];
  const State joined = ain(states_, known, state, target.live);
  const bool new_edge = !node.edges[edge.number];
  node.edges[edge.number] = true;
  if (std::exchange(known, joined) != joined || (new_edge && target.has_phi))
    mark(node, node.plan->shape.rank[edge.to]);
}

/// Follows an edge of a test if its pointers allow that, and narrows the cell that was tested.
void PointsTo::branch(Node &node, size_t edge) {
  Conditions &conditions = setting_.conditions;
  const Plan::BlockPlan &block = node.plan->blocks[node.block];
  const auto &operands = block.branch->test->operands;
  const auto &guards = block.branch->guards[edge];
  const auto value = [&](const Operand &operand) { return value_in(setting_.pre, node, operand); };
  for (size_t side = 0; side < 2; ++side)
    if (conditions.is_void(narrowed(node, value(operands[side]), guards[side])))
      return;
  const Plan::Edge to = node.plan->edges(node.block, kReturns)[edge];
  State state = node.state;
  if (const auto tested = tested_cell(setting_, node.function, node.block)) {
    const CellSet cell =
        states_.intersect(setting_.extractors.must(
                              domain_.targets(sets_.aged(value(tested->pointer))), tested->access),
                          node.plan->blocks[to.to].live);
    if (cell != CellSet::Empty) {
      const LocationSet left = conditions.compared(
          current_value(cell), node.plan->guards[guards[0]], value(operands[1]));
      state = aout(states_, state,
                   states_.assign(cell, {sets_.join(left, mark_of(value(tested->pointer))), true}));
    }
  }
  follow(node, to, state);
}

void PointsTo::leave(Node &node, Exit exit, State state) {
  if (state == State::Unreached || !setting_.sharing.exit_matters[exit])
    return;
  if (exit != kReturns) {
    const auto handlers = node.plan->edges(node.block, exit);
    for (const Plan::Edge &edge : handlers)
      follow(node, edge, state);
    if (exit == kThrows && !handlers.empty())
      return;
  }
  const State joined = ain(states_, node.exits[exit], state, node.plan->demand.exits[exit]);
  if (std::exchange(node.exits[exit], joined) != joined)
    engine_.results_grew();
}

void PointsTo::expose(Node &node) {
  node.exposed = ain(states_, node.exposed, node.state, retained_);
}

bool PointsTo::run(NodeId id) {
  for (Node &node = *nodes_[id];; node.block = {}) {
    if (!node.block) {
      const size_t rank = node.first_dirty == 0 ? node.dirty.find_first()
                                                : node.dirty.find_next(node.first_dirty - 1);
      if (rank == boost::dynamic_bitset<>::npos)
        return true;
      node.dirty.reset(rank);
      node.first_dirty = static_cast<uint32_t>(rank);
      node.block = node.plan->shape.order[rank];
      node.step = node.plan->blocks[node.block].first_step;
      node.state = node.block_states[node.block];
    }
    if (run_block(node) == Flow::Suspended)
      return false;
  }
}

PointsTo::Flow PointsTo::run_block(Node &node) {
  const Plan &plan = *node.plan;
  const Plan::BlockPlan &block = plan.blocks[node.block];
  uint32_t &reach = node.reach[node.block];
  domain_.spend(2 + block.end_step - node.step);
  for (;; ++node.step) {
    if (setting_.sharing.jumps_anywhere)
      leave(node, kJumps, node.state);
    if (node.step == block.end_step)
      break;
    const Plan::Step &step = plan.steps[node.step];
    reach = std::max(reach, step.index + 1);
    const Flow flow = execute(node, step);
    if (!node.step_states.empty())
      node.step_states[node.step] = node.state;
    if (flow != Flow::Continues)
      return flow;
  }
  reach = static_cast<uint32_t>(plan.function.blocks[node.block].statements.size() + 1);
  const auto edges = plan.edges(node.block, kReturns);
  for (size_t edge = 0; edge < edges.size(); ++edge)
    if (block.branch != nullptr)
      branch(node, edge);
    else
      follow(node, edges[edge], node.state);
  return Flow::Continues;
}

PointsTo::Flow PointsTo::execute(Node &node, const Plan::Step &step) {
  const Statement &statement = *step.statement;
  switch (statement.op) {
  case Op::Load:
    load(node, step);
    return Flow::Continues;
  case Op::Store:
    return store(node, step);
  case Op::Allocate:
    allocate(node, step);
    return Flow::Continues;
  case Op::Call:
    return call(node, step);
  case Op::Yield:
    expose(node);
    node.state = aout(states_, node.state, states_.restrict(world_, step.live));
    return Flow::Continues;
  case Op::Return:
    give_results(node, step);
    node.left = ain(states_, node.left, node.state, retained_);
    leave(node, kReturns, node.state);
    return Flow::Stops;
  case Op::Throw:
  case Op::Jump:
    expose(node);
    leave(node, statement.op == Op::Throw ? kThrows : kJumps, node.state);
    return Flow::Stops;
  case Op::Phi: {
    LocationSet all = LocationSet::Empty;
    domain_.work += statement.operands.size();
    for (size_t i = 0; i < statement.operands.size(); ++i)
      if (node.edges[node.plan->shape.first_edge[node.block] + i])
        all = sets_.join(all, operand(node, step, i));
    define(node, statement.results[0], all);
    return Flow::Continues;
  }
  default: {
    boost::container::small_vector<LocationSet, 4> operands;
    // The addresses of a set that was cut down are the pre-analysis's anyway.
    const bool cut = domain_.is_cut(setting_.pre.value(node.function, statement.results[0]));
    for (size_t i = 0; i < statement.operands.size(); ++i)
      operands.push_back(cut ? sets_.only(operand(node, step, i), domain_.plain)
                             : operand(node, step, i));
    const LocationSet result = domain_.compute(node.plan->function, statement, step.access,
                                               {operands.data(), operands.size()});
    define(node, statement.results[0], sets_.widen(result, step.bound));
    return Flow::Continues;
  }
  }
}

void PointsTo::load(Node &node, const Plan::Step &step) {
  Extractors &extractors = setting_.extractors;
  const LocationSet source = operand(node, step, 0);
  LocationSet pointee =
      step.repeats ? sets_.bare(source)
                   : extractors.pointee(extractors.load(source, step.access),
                                        [&](CellSet cells) { return current_value(cells); });
  if (step.bound != LocationSet::Empty)
    pointee = sets_.only(pointee, step.bound);
  node.fallbacks.flow_insensitive_memory |= sets_.holds(pointee, kApproximated);
  define(node, step.statement->results[0], pointee);
}

PointsTo::Flow PointsTo::store(Node &node, const Plan::Step &step) {
  const LocationSet pointer = operand(node, step, 0);
  if (!setting_.extractors.passes(pointer, step.access))
    return Flow::Stops;
  if (step.live == CellSet::Empty)
    return Flow::Continues;
  const Extractors::Store store = setting_.extractors.store(pointer, step.access);
  LocationSet value = mark_of(pointer);
  if (step.statement->operands.size() > 1)
    value = sets_.join(value, operand(node, step, 1));
  node.state =
      aout(states_, node.state, setting_.extractors.effect(store, value, step.access, step.live));
  return Flow::Continues;
}

void PointsTo::allocate(Node &node, const Plan::Step &step) {
  const Operand &site = step.statement->operands[0];
  LocationSet block = operand(node, step, 0);
  if (storage_.cells().has_newest(site.object())) {
    block = sets_.of(Location{site.object(), Offsets::at(site.value), {}, true});
    const Extractors::Renewal renewal = setting_.extractors.renewal(site.object(), step.live);
    node.state =
        aout(states_, node.state, setting_.extractors.effect(renewal, current_state(renewal.ref)));
  }
  define(node, step.statement->results[0], block);
}

void PointsTo::give_results(Node &node, const Plan::Step &step) {
  const size_t lanes = step.statement->operands.size();
  node.results.resize(std::max(node.results.size(), lanes));
  for (size_t lane = 0; lane < lanes; ++lane) {
    const LocationSet joined = sets_.join(node.results[lane], operand(node, step, lane));
    if (std::exchange(node.results[lane], joined) != joined)
      engine_.results_grew();
  }
}

void PointsTo::take_results(Node &node, const Plan::Step &step, const Node &callee) {
  for (size_t exit = 0; exit < kExits; ++exit)
    node.after_calls[step.call][exit] =
        states_.join(node.after_calls[step.call][exit], callee.exits[exit]);
  if (callee.exits[kReturns] == State::Unreached)
    return;
  const auto &results = step.statement->results;
  const size_t declared = setting_.pre.result_lanes(callee.function);
  const LocationSet mark = mark_of(operand(node, step, 0));
  for (size_t lane = 0; lane < results.size(); ++lane)
    if (lane >= declared)
      define(node, results[lane], sets_.join(domain_.number, mark));
    else if (lane < callee.results.size())
      define(node, results[lane], sets_.join(callee.results[lane], mark));
}

PointsTo::Flow PointsTo::call(Node &node, const Plan::Step &step) {
  const Statement &statement = *step.statement;
  const Plan::Call &planned = node.plan->calls[step.call];
  const CallTargets targets = planned.direct
                                  ? CallTargets{{planned.direct}}
                                  : setting_.pre.targets(statement, operand(node, step, 0));
  // An approximated callee may be one that is never really called with these arguments.
  const LocationSet mark = mark_of(operand(node, step, 0));
  boost::container::small_vector<LocationSet, 8> lanes;
  for (size_t i = 1; i < statement.operands.size(); ++i)
    lanes.push_back(sets_.join(operand(node, step, i), mark));

  for (; node.target < targets.bodies.size(); ++node.target) {
    const FunctionId function = targets.bodies[node.target];
    domain_.spend(4 + lanes.size());
    if (Dispatch *dispatch = planned.dispatch.get()) {
      const LocationSet given = operand(node, step, dispatch->lane + 1);
      const LocationSet own =
          dispatch->argument_for(domain_.program.functions[function].object,
                                 value_in(setting_.pre, node, dispatch->object), given);
      lanes[dispatch->lane] = sets_.join(own, mark);
    }
    const Arguments live = arguments(function, {lanes.data(), lanes.size()});
    const NodeId callee = engine_.enter(step.call, function, {live.data(), live.size()});
    if (!callee)
      return Flow::Suspended;
    take_results(node, step, *nodes_[callee]);
  }
  node.target = 0;

  if (targets.outside || std::ranges::any_of(targets.bodies, [&](FunctionId function) {
        return setting_.sharing.functions[function].exposes;
      }))
    expose(node);
  auto &exits = node.after_calls[step.call];
  if (targets.outside) {
    for (State &exit : exits)
      exit = ain(states_, exit, world_, step.live);
    for (RegisterId result : statement.results)
      define(node, result, sets_.join(domain_.unknown, mark));
  }
  for (Exit exit : {kThrows, kJumps})
    if (setting_.sharing.exit_matters[exit] && exits[exit] != State::Unreached &&
        (exit != kThrows || !statement.nothrow))
      leave(node, exit, aout(states_, node.state, exits[exit]));
  if (exits[kReturns] == State::Unreached)
    return Flow::Stops;
  node.state = aout(states_, node.state, exits[kReturns]);
  return Flow::Continues;
}

} // namespace lfcpa
