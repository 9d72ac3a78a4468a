// The points-to equations within one context.
#include "solver/points_to.h"

namespace lfcpa {

LocationSet PointsTo::operand(const Node &node, const Plan::Step &step, size_t index) {
  const Plan::Source &source = node.plan->sources[step.first_source + index];
  return source.slot == Plan::kDead ? source.fixed : node.values[source.slot];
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
  const LocationSet joined = sets_.join(node.values[slot], set);
  if (std::exchange(node.values[slot], joined) != joined)
    for (uint32_t rank : node.plan->users[slot])
      mark(node, rank);
}

void PointsTo::follow(Node &node, const Plan::Edge &edge, State state) {
  const Plan::BlockPlan &target = node.plan->blocks[edge.to];
  State &known = node.block_states[edge.to];
  const State joined = states_.join(known, states_.restrict(state, target.live));
  const bool new_edge = !node.edges[edge.number];
  node.edges[edge.number] = true;
  if (std::exchange(known, joined) != joined || (new_edge && target.has_phi))
    mark(node, node.plan->shape.rank[edge.to]);
}

void PointsTo::leave(Node &node, BlockId block, Exit exit, State state) {
  if (state == State::Unreached || !setting_.sharing.exit_matters[exit])
    return;
  if (exit != kReturns) {
    const auto &handlers = node.plan->blocks[block].edges[exit];
    for (const Plan::Edge &edge : handlers)
      follow(node, edge, state);
    if (exit == kThrows && !handlers.empty())
      return;
  }
  const State joined =
      states_.join(node.exits[exit], states_.restrict(state, node.plan->demand.exits[exit]));
  node.exits_grew |= std::exchange(node.exits[exit], joined) != joined;
}

void PointsTo::apply(Task &task, const Node &node, State effect) {
  task.state = states_.then(task.state, node.keyed ? states_.beyond(effect, node.given) : effect);
}

void PointsTo::expose(Node &node, State state) {
  node.exposed = states_.join(node.exposed, states_.restrict(state, world_.live));
}

bool PointsTo::run(Task &task, Node &node) {
  for (;;) {
    if (!task.block) {
      const size_t rank = node.first_dirty == 0 ? node.dirty.find_first()
                                                : node.dirty.find_next(node.first_dirty - 1);
      if (rank == boost::dynamic_bitset<>::npos)
        return true;
      node.dirty.reset(rank);
      node.first_dirty = static_cast<uint32_t>(rank);
      task.block = node.plan->shape.order[rank];
      task.step = node.plan->blocks[task.block].first_step;
      task.state = node.block_states[task.block];
    }
    if (run_block(task, node) == Flow::Suspended)
      return false;
    task.block = {};
  }
}

PointsTo::Flow PointsTo::run_block(Task &task, Node &node) {
  const Plan &plan = *node.plan;
  const Plan::BlockPlan &block = plan.blocks[task.block];
  uint32_t &reach = node.reach[task.block];
  domain_.spend(2 + block.end_step - task.step);
  for (;; ++task.step) {
    if (setting_.sharing.jumps_anywhere)
      leave(node, task.block, kJumps, task.state);
    if (task.step == block.end_step)
      break;
    const Plan::Step &step = plan.steps[task.step];
    reach = std::max(reach, step.index + 1);
    const Flow flow = execute(task, node, step);
    if (!node.step_states.empty())
      node.step_states[task.step] = task.state;
    if (flow != Flow::Continues)
      return flow;
  }
  reach = static_cast<uint32_t>(plan.function.blocks[task.block].statements.size() + 1);
  for (const Plan::Edge &edge : block.edges[kReturns])
    follow(node, edge, task.state);
  return Flow::Continues;
}

PointsTo::Flow PointsTo::execute(Task &task, Node &node, const Plan::Step &step) {
  const Statement &statement = *step.statement;
  switch (statement.op) {
  case Op::Load:
    load(node, step);
    return Flow::Continues;
  case Op::Store:
    return store(task, node, step);
  case Op::Call:
    return step.wide_call ? wide_call(task, node, step) : call(task, node, step);
  case Op::Yield:
    expose(node, task.state);
    task.state = states_.then(task.state, states_.restrict(world_.effect, step.live));
    return Flow::Continues;
  case Op::Return:
    give_results(node, step);
    node.left = states_.join(node.left, states_.restrict(task.state, world_.live));
    leave(node, task.block, kReturns, task.state);
    return Flow::Stops;
  case Op::Throw:
  case Op::Jump:
    expose(node, task.state);
    leave(node, task.block, statement.op == Op::Throw ? kThrows : kJumps, task.state);
    return Flow::Stops;
  case Op::Phi: {
    LocationSet all = LocationSet::Empty;
    domain_.work += statement.operands.size();
    for (size_t i = 0; i < statement.operands.size(); ++i)
      if (node.edges[node.plan->shape.first_edge[task.block] + i])
        all = sets_.join(all, operand(node, step, i));
    define(node, statement.results[0], all);
    return Flow::Continues;
  }
  default: {
    Arguments operands;
    for (size_t i = 0; i < statement.operands.size(); ++i)
      operands.push_back(operand(node, step, i));
    const LocationSet result = setting_.pre.compute(node.function, statement, step.access,
                                                    {operands.data(), operands.size()});
    define(node, statement.results[0], sets_.widen(result, step.bound));
    return Flow::Continues;
  }
  }
}

void PointsTo::load(Node &node, const Plan::Step &step) {
  const Storage::Reading reading = storage_.reading(operand(node, step, 0), step.access);
  const LocationSet pointees = sets_.join(reading.fixed, current_value(reading.cells));
  node.fallbacks.flow_insensitive_memory |= sets_.holds(pointees, kApproximated);
  define(node, step.statement->results[0], pointees);
}

PointsTo::Flow PointsTo::store(Task &task, Node &node, const Plan::Step &step) {
  const Statement &statement = *step.statement;
  const LocationSet pointer = operand(node, step, 0);
  const LocationSet targets = domain_.targets(pointer);
  if (targets == LocationSet::Empty)
    return statement.weak ? Flow::Continues : Flow::Stops;
  if (step.live == CellSet::Empty)
    return Flow::Continues;

  LocationSet pointees = LocationSet::Empty;
  if (statement.operands.size() > 1)
    pointees = domain_.stored(operand(node, step, 1), statement.size);
  if (pointees != LocationSet::Empty)
    pointees = sets_.join(pointees, mark_of(pointer));
  const CellSet def = states_.intersect(storage_.tracked(targets, step.access), step.live);
  const CellSet kill = statement.weak
                           ? CellSet::Empty
                           : states_.intersect(storage_.killed(targets, step.access), def);
  State effect = states_.assign(kill, {pointees, true});
  if (kill != def)
    effect = states_.then(states_.assign(def, {pointees, false}), effect);
  // The pointees have escaped by this store, so `unknown` covers them.
  if (sets_.holds(targets, kUnknown) &&
      sets_.without(pointees, domain_.approximated) != LocationSet::Empty)
    effect = states_.then(effect, states_.assign(states_.intersect(storage_.escaped(), step.live),
                                                 {domain_.unknown, false}));
  apply(task, node, effect);
  return Flow::Continues;
}

void PointsTo::give_results(Node &node, const Plan::Step &step) {
  const size_t lanes = step.statement->operands.size();
  node.results.resize(std::max(node.results.size(), lanes));
  for (size_t lane = 0; lane < lanes; ++lane) {
    const LocationSet joined = sets_.join(node.results[lane], operand(node, step, lane));
    node.exits_grew |= std::exchange(node.results[lane], joined) != joined;
  }
}

void PointsTo::take_results(Node &node, const Plan::Step &step, const Node &callee) {
  if (callee.exits[kReturns] == State::Unreached)
    return;
  const auto &results = step.statement->results;
  const size_t declared = setting_.pre.result_lanes(callee.function);
  const LocationSet mark = mark_of(operand(node, step, 0));
  for (size_t lane = 0; lane < results.size(); ++lane)
    if (lane >= declared)
      define(node, results[lane], domain_.number);
    else if (lane < callee.results.size())
      define(node, results[lane], sets_.join(callee.results[lane], mark));
}

void PointsTo::take_exits(Node &node, Site &site, const Node &callee) {
  if (!node.keyed)
    node.given = states_.join(node.given, callee.given);
  for (size_t exit = 0; exit < kExits; ++exit) {
    State effect = callee.exits[exit];
    if (effect == State::Unreached)
      continue;
    // What a merged context has, not all of its callers have.
    if (node.fallbacks.merged_contexts)
      effect =
          states_.then(states_.restrict(callee.given, callee.plan->demand.exits[exit]), effect);
    site.exits[exit] = states_.join(site.exits[exit], effect);
  }
}

PointsTo::Flow PointsTo::call(Task &task, Node &node, const Plan::Step &step) {
  const Statement &statement = *step.statement;
  const CallTargets targets = step.direct ? CallTargets{{step.direct}}
                                          : setting_.pre.targets(statement, operand(node, step, 0));
  Site &site = node.sites[step.call];
  // An approximated callee may be one that is never really called with these arguments.
  const LocationSet mark = mark_of(operand(node, step, 0));
  Arguments lanes;
  for (size_t i = 1; i < statement.operands.size(); ++i)
    lanes.push_back(sets_.join(operand(node, step, i), mark));

  bool exposes = targets.outside;
  for (; task.target < targets.bodies.size(); ++task.target) {
    const FunctionId function = targets.bodies[task.target];
    domain_.spend(4 + lanes.size());
    NodeId callee = std::exchange(task.answer, {});
    if (!callee)
      callee = enter(function, arguments(*plans_[function], {lanes.data(), lanes.size()}),
                     site.entered(function));
    if (!callee)
      return Flow::Suspended;
    link(site, function, callee);
    take_results(node, step, this->node(callee));
    take_exits(node, site, this->node(callee));
  }
  task.target = 0;
  for (FunctionId function : targets.bodies)
    exposes = exposes || setting_.sharing.functions[function].exposes;
  if (exposes)
    expose(node, task.state);
  if (targets.outside) {
    // An approximated call does not show that outside code has run.
    const State effect = states_.restrict(
        world_.effect,
        mark == LocationSet::Empty ? step.live : states_.subtract(step.live, storage_.witness()));
    for (State &exit : site.exits)
      exit = states_.join(exit, effect);
    for (RegisterId result : statement.results)
      define(node, result, sets_.join(domain_.unknown, mark));
  }
  return after_call(task, node, step);
}

PointsTo::Flow PointsTo::wide_call(Task &task, Node &node, const Plan::Step &step) {
  Site &site = node.sites[step.call];
  if (site.exits[kReturns] == State::Unreached)
    wide_calls_.emplace_back(task.node, &step);
  site.exits.fill(State::Unchanged);
  node.fallbacks.pre_analysis = true;
  for (RegisterId result : step.statement->results)
    define(node, result,
           sets_.join(setting_.pre.value(node.function, result), domain_.approximated));
  return after_call(task, node, step);
}

PointsTo::Flow PointsTo::after_call(Task &task, Node &node, const Plan::Step &step) {
  const Site &site = node.sites[step.call];
  for (Exit exit : {kThrows, kJumps})
    if (setting_.sharing.exit_matters[exit] && site.exits[exit] != State::Unreached &&
        (exit != kThrows || !step.statement->nothrow))
      leave(node, task.block, exit, states_.then(task.state, site.exits[exit]));
  if (site.exits[kReturns] == State::Unreached)
    return Flow::Stops;
  apply(task, node, site.exits[kReturns]);
  return Flow::Continues;
}

} // namespace lfcpa
