#include "solver/plan.h"

namespace lfcpa {
namespace {

bool is_needed(const Plan &plan, const Statement &statement, const Liveness::AtStatement &at) {
  switch (statement.op) {
  case Op::Store: {
    const ObjectId named = statement.operands[0].object();
    const bool may_stop = !statement.weak && (!named || named.index < kSpecialObjects);
    return at.effective || may_stop;
  }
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

void add_step(Plan &plan, const Setting &setting, Point point, const Liveness::AtStatement &at) {
  const Statement &statement = statement_at(setting.domain.program, point);
  Plan::Step &step = plan.steps.emplace_back(
      Plan::Step{&statement, point.index, plan.shape.access(point.block, point.index),
                 static_cast<uint32_t>(plan.sources.size()),
                 static_cast<uint32_t>(plan.calls.size()), at.out});
  if (statement.op == Op::Call) {
    plan.calls.emplace_back(plan.steps.size() - 1, plan.shape.rank[point.block]);
    if (!statement.operands[0].reg())
      if (const CallTargets targets =
              setting.pre.targets(statement, setting.domain.sets.of(statement.operands[0]));
          targets.bodies.size() == 1 && !targets.outside)
        step.direct = targets.bodies[0];
  }
  if (statement.op == Op::Store && !at.effective)
    step.live = CellSet::Empty;
  if ((statement.op == Op::Offset && setting.sharing.functions[point.function].within_recursion) ||
      (statement.op == Op::Load && statement.view == View::Typed && !setting.domain.overflowed))
    step.bound = setting.domain.sets.join(setting.pre.value(point.function, statement.results[0]),
                                          setting.domain.approximated);

  const uint32_t rank = plan.shape.rank[point.block];
  if ((statement.op == Op::Load || statement.op == Op::Call) &&
      (plan.reading_blocks.empty() || plan.reading_blocks.back() != rank))
    plan.reading_blocks.push_back(rank);
  for (const Operand &operand : statement.operands) {
    const RegisterId reg = operand.reg();
    if (!reg || !plan.computes(reg)) {
      const bool dead = reg && !setting.pre.is_fixed(point.function, reg);
      plan.sources.push_back(
          {Plan::kDead, dead ? LocationSet::Empty : setting.pre.value(point.function, operand)});
      continue;
    }
    plan.sources.push_back({plan.slot[reg]});
    // A later statement of the defining block sees the new set in the same visit.
    auto &users = plan.users[plan.slot[reg]];
    const bool follows = plan.shape.definer[reg] == point.block && statement.op != Op::Phi;
    if (!follows && (users.empty() || users.back() != rank))
      users.push_back(rank);
  }
}

} // namespace

Plan::Plan(const Setting &setting, Liveness &liveness, FunctionId id, ContextId flat_context)
    : function(setting.domain.program.functions[id]), shape(setting.pre.shape(id)),
      slot(function.registers.size(), kDead), blocks(function.blocks.size()) {
  Liveness::Instance &instance = *liveness.instances(flat_context).front();
  inputs = instance.summary.inputs;
  demand = instance.demand;
  for (RegisterId reg : function.registers.ids())
    if (instance.live[reg]) {
      slot[reg] = static_cast<uint32_t>(users.size());
      users.emplace_back();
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
        add_step(*this, setting, {id, block, index}, live[index]);
        own.has_phi |= source.statements[index].op == Op::Phi;
      }
    own.end_step = static_cast<uint32_t>(steps.size());
    const std::array targets{&source.successors, &source.on_throw, &source.on_jump};
    for (size_t exit = 0; exit < kExits; ++exit)
      for (BlockId to : *targets[exit])
        own.edges[exit].push_back({to, edge_number(function, shape, block, to)});
  }
}

} // namespace lfcpa
