#include "solver/plan.h"

namespace lfcpa {
namespace {

/// A plan, with the users of each slot in a list that can still grow.
struct Draft {
  Plan &plan;
  std::vector<boost::container::small_vector<uint32_t, 2>> users;
};

bool is_needed(const Plan &plan, const Statement &statement, const Liveness::AtStatement &at) {
  switch (statement.op) {
  case Op::Store: {
    const ObjectId named = statement.operands[0].object();
    const bool may_stop = !statement.weak && (!named || named.index < kSpecialObjects);
    return at.effective || may_stop;
  }
  case Op::Allocate:
    return at.effective || plan.computes(statement.results[0]);
  case Op::Call:
  case Op::Yield:
  case Op::Return:
  case Op::Throw:
  case Op::Jump:
    return true;
  default:
    return !statement.results.empty() && plan.computes(statement.results[0]);
  }
}

/// Has a block visited again when an operand grows, or what its guards compare it with.
void add_user(Draft &draft, BlockId block, bool in_phi, const Operand &operand, GuardId guard) {
  Plan &plan = draft.plan;
  const auto add = [&](RegisterId reg) {
    // A later statement of the defining block sees the new set in the same visit.
    if (!reg || !plan.computes(reg) || (plan.shape.definer[reg] == block && !in_phi))
      return;
    auto &users = draft.users[plan.slot[reg]];
    if (users.empty() || users.back() != plan.shape.rank[block])
      users.push_back(plan.shape.rank[block]);
  };
  add(operand.reg());
  for (; guard; guard = plan.guards[guard].outer)
    add(plan.guards[guard].other.reg());
}

/// `index` is that of the operand in the statement; none for the value that a load repeats.
void add_source(Draft &draft, const Setting &setting, Point point, const Operand &operand,
                GuardId guard, std::optional<size_t> index) {
  Plan &plan = draft.plan;
  const RegisterId reg = operand.reg();
  if (reg && plan.computes(reg))
    plan.sources.push_back({plan.slot[reg], !index || setting.newest.loses_mark(point, *index),
                            LocationSet::Empty, guard});
  else if (!reg || setting.pre.is_fixed(point.function, reg))
    plan.sources.push_back({Plan::kDead, false, setting.pre.value(point.function, operand), guard});
  else
    return plan.sources.push_back({});
  add_user(draft, point.block, statement_at(setting.domain.program, point).op == Op::Phi, operand,
           guard);
}

void add_step(Draft &draft, const Setting &setting, Point point, const Liveness::AtStatement &at) {
  Plan &plan = draft.plan;
  const Statement &statement = statement_at(setting.domain.program, point);
  Plan::Step &step = plan.steps.emplace_back(
      Plan::Step{&statement, point.index, plan.shape.access(point.block, point.index),
                 static_cast<uint32_t>(plan.sources.size()),
                 static_cast<uint32_t>(plan.calls.size()), false, at.out});
  if (statement.op == Op::Call) {
    Plan::Call &call = plan.calls.emplace_back(
        Plan::Call{static_cast<uint32_t>(plan.steps.size() - 1), plan.shape.rank[point.block]});
    if (!statement.operands[0].reg())
      if (const CallTargets targets =
              setting.pre.targets(statement, setting.domain.sets.of(statement.operands[0]));
          targets.bodies.size() == 1 && !targets.outside)
        call.direct = targets.bodies[0];
    call.dispatch = Dispatch::of(setting.domain, setting.pre, plan.guards.repeats(), point);
    if (call.dispatch)
      add_user(draft, point.block, false, call.dispatch->object, {});
  }
  if ((statement.op == Op::Store || statement.op == Op::Allocate) && !at.effective)
    step.live = CellSet::Empty;
  if ((statement.op == Op::Offset && setting.sharing.functions[point.function].within_recursion) ||
      (statement.op == Op::Load && statement.view == View::Typed && !setting.domain.overflowed))
    step.bound = setting.domain.sets.join(
        setting.conditions.with_failures(setting.pre.value(point.function, statement.results[0])),
        setting.domain.approximated);

  const uint32_t rank = plan.shape.rank[point.block];
  if ((statement.op == Op::Load || statement.op == Op::Call || at.ref != CellSet::Empty) &&
      (plan.reading_blocks.empty() || plan.reading_blocks.back() != rank))
    plan.reading_blocks.push_back(rank);
  const auto stored =
      statement.op == Op::Load ? plan.guards.repeats().stored(statement.results[0]) : std::nullopt;
  step.repeats = stored.has_value();
  if (stored)
    return add_source(draft, setting, point, *stored,
                      plan.guards.at(point.block, point.index, *stored), std::nullopt);
  const auto &predecessors = plan.function.blocks[point.block].predecessors;
  for (size_t i = 0; i < statement.operands.size(); ++i) {
    const Operand &operand = statement.operands[i];
    add_source(draft, setting, point, operand,
               statement.op == Op::Phi ? plan.guards.on_edge(predecessors[i], point.block, operand)
                                       : plan.guards.at(point.block, point.index, operand),
               i);
  }
}

/// The edges of a test are looked at again when anything that they depend on grows.
void add_branch(Draft &draft, const Setting &setting, FunctionId id, BlockId block) {
  Plan &plan = draft.plan;
  const Guards::Branch *branch = plan.guards.branch(block);
  if (branch == nullptr || !plan.function.trusts_types)
    return;
  plan.blocks[block].branch = branch;
  for (size_t side = 0; side < 2; ++side)
    add_user(draft, block, false, branch->test->operands[side], branch->guards[0][side]);
  if (const auto tested = tested_cell(setting, id, block)) {
    add_user(draft, block, false, tested->pointer, {});
    if (plan.reading_blocks.empty() || plan.reading_blocks.back() != plan.shape.rank[block])
      plan.reading_blocks.push_back(plan.shape.rank[block]);
  }
}

} // namespace

Plan::Plan(const Setting &setting, Liveness &liveness, FunctionId id, ContextId flat_context)
    : function(setting.domain.program.functions[id]), shape(setting.pre.shape(id)),
      guards(setting.conditions.of(id)), slot(function.registers.size(), kDead),
      blocks(function.blocks.size()) {
  Liveness::Instance &instance = *liveness.instances(flat_context).front();
  inputs = instance.summary.inputs;
  demand = instance.demand;
  Draft draft{*this};
  for (RegisterId reg : function.registers.ids())
    if (instance.live[reg]) {
      slot[reg] = static_cast<uint32_t>(draft.users.size());
      draft.users.emplace_back();
    }
  for (uint32_t lane = 0; lane < function.parameters.size(); ++lane)
    if (computes(function.parameters[lane]))
      live_lanes.push_back(lane);
  takes_rest = function.variadic && computes(function.variadic);

  for (BlockId block : shape.order) {
    const Block &source = function.blocks[block];
    BlockPlan &own = blocks[block];
    own.live = instance.in[block];
    own.first_step = static_cast<uint32_t>(steps.size());
    const auto live = liveness.statements(instance, block);
    for (uint32_t index = 0; index < source.statements.size(); ++index)
      if (is_needed(*this, source.statements[index], live[index])) {
        add_step(draft, setting, {id, block, index}, live[index]);
        own.has_phi |= source.statements[index].op == Op::Phi;
      }
    add_branch(draft, setting, id, block);
    own.end_step = static_cast<uint32_t>(steps.size());
    const std::array targets{&source.successors, &source.on_throw, &source.on_jump};
    own.first_edge[0] = static_cast<uint32_t>(all_edges.size());
    for (size_t exit = 0; exit < kExits; ++exit) {
      for (BlockId to : *targets[exit])
        all_edges.push_back({to, edge_number(function, shape, block, to)});
      own.first_edge[exit + 1] = static_cast<uint32_t>(all_edges.size());
    }
  }
  steps.shrink_to_fit();
  sources.shrink_to_fit();
  first_user.resize(draft.users.size() + 1);
  for (size_t each = 0; each < draft.users.size(); ++each) {
    all_users.insert(all_users.end(), draft.users[each].begin(), draft.users[each].end());
    first_user[each + 1] = static_cast<uint32_t>(all_users.size());
  }
}

} // namespace lfcpa
