#include "solver/liveness.h"

#include "ir/type_queries.h"
#include "solver/equations.h"
#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {

std::optional<TestedCell> tested_cell(const Setting &setting, FunctionId function, BlockId block) {
  const Guards &guards = setting.conditions.of(function);
  const Program &program = setting.domain.program;
  const auto load = guards.repeats().tested_load(block);
  if (!load || guards.branch(block) == nullptr || !program.functions[function].trusts_types)
    return std::nullopt;
  return TestedCell{statement_at(program, *load).operands[0],
                    setting.pre.shape(function).access(load->block, load->index)};
}

std::vector<CellSet> modified_cells(const Setting &setting, const ContextGraph &flat) {
  Domain &domain = setting.domain;
  States &states = domain.states;
  Storage &storage = setting.storage;
  const auto component = [&](const Context &context) {
    return setting.sharing.functions[context.function].component;
  };
  std::vector<std::vector<const Context *>> members(flat.contexts.size());
  for (const Context &context : flat.contexts)
    members[component(context)].push_back(&context);

  std::vector<CellSet> modified(members.size());
  for (size_t index = 0; index < members.size(); ++index) {
    CellSet &cells = modified[index];
    for (const Context *context : members[index]) {
      const FunctionId function = context->function;
      for (const CallEdge &edge : context->callees)
        cells = states.unite(cells, modified[component(flat.contexts[edge.callee])]);
      for_each_statement(domain.program, function, [&](Point at, const Statement &statement) {
        if (statement.op == Op::Test)
          if (const auto tested = tested_cell(setting, function, at.block))
            cells = states.unite(
                cells, setting.extractors
                           .load(setting.pre.value(function, tested->pointer), tested->access)
                           .ref);
        if (statement.op == Op::Allocate)
          cells = states.unite(cells, setting.extractors.renewed(statement.operands[0].object()));
        if (statement.op != Op::Store || (statement.weak && statement.operands.size() == 1))
          return;
        domain.spend(1);
        const LocationSet pointer = setting.pre.value(function, statement.operands[0]);
        const AccessId access = setting.pre.shape(function).access(at.block, at.index);
        cells = states.unite(cells, setting.extractors.widest_def(pointer, access));
      });
      if (setting.sharing.functions[function].exposes)
        cells = states.unite(cells, states.unite(storage.escaped(), storage.retained()));
    }
    for (const Context *context : members[index])
      cells = states.subtract(cells, storage.owned(context->function));
  }
  return modified;
}

Liveness::Liveness(const Setting &setting, const ContextGraph &graph,
                   std::span<const CellSet> modified, Mode mode)
    : setting_(setting), domain_(setting.domain), states_(domain_.states), graph_(graph),
      modified_(modified), mode_(mode), by_context_(graph.contexts.size()),
      kept_(domain_.program.functions.size()), split_until_(domain_.work + limits::kWorkOnDemands) {
  for (const auto &[function, reg] : setting.options.keep_live)
    kept_[function].push_back(reg);
  if (!setting.options.liveness)
    always_ = setting.storage.tracked_where([](ObjectId) { return true; });
  for (ContextId id : graph.contexts.ids())
    if (graph.contexts[id].is_entry() || mode == Mode::PerFunction)
      add_instance(id, {});
  solve();
}

Liveness::Instance &Liveness::add_instance(ContextId context, const Demand &demand) {
  const FunctionId id = graph_.contexts[context].function;
  const Function &function = domain_.program.functions[id];
  Instance &instance = instances_.emplace_back(Instance{context, demand});
  by_context_[context].push_back(&instance);
  instance.live.resize(function.registers.size());
  instance.in.resize(function.blocks.size());
  mark_all(instance);
  for (RegisterId reg : kept_[function.original ? function.original : id])
    make_live(instance, Operand::of(reg));
  if (!setting_.options.liveness)
    for (RegisterId reg : function.registers.ids())
      make_live(instance, Operand::of(reg));
  return instance;
}

Liveness::Instance &Liveness::instance_for(ContextId context, const Demand &demand) {
  const std::vector<Instance *> &known = by_context_[context];
  if (mode_ == Mode::PerContext) {
    for (Instance *instance : known)
      if (instance->demand == demand)
        return *instance;
    if (known.empty() ||
        (known.size() < limits::kDemandsOnContext && domain_.work < split_until_)) {
      Instance &instance = add_instance(context, demand);
      if (depth_ < limits::kLivenessDepth &&
          !setting_.sharing.functions[graph_.contexts[context].function].recursive)
        solve(instance);
      return instance;
    }
  }
  widen_demand(*known.back(), demand);
  return *known.back();
}

void Liveness::widen_demand(Instance &instance, const Demand &demand) {
  const Demand before = instance.demand;
  instance.demand.results |= demand.results;
  for (size_t exit = 0; exit < kExits; ++exit)
    instance.demand.exits[exit] = states_.unite(before.exits[exit], demand.exits[exit]);
  if (instance.demand == before)
    return;
  if (instance.demand.exits[kThrows] != before.exits[kThrows] ||
      instance.demand.exits[kJumps] != before.exits[kJumps]) {
    mark_all(instance);
    return;
  }
  const auto &blocks = domain_.program.functions[graph_.contexts[instance.context].function].blocks;
  for (BlockId block : blocks.ids())
    if (!blocks[block].statements.empty() && blocks[block].statements.back().op == Op::Return)
      mark(instance, block);
}

void Liveness::mark(Instance &instance, BlockId block) {
  const Context &context = graph_.contexts[instance.context];
  const Shape &shape = setting_.pre.shape(context.function);
  if (!shape.visits(block) || !context.reached(block, 0))
    return;
  if (instance.dirty.empty())
    pending_.emplace(setting_.sharing.functions[context.function].rank, instance.context);
  instance.dirty.insert(shape.rank[block]);
}

void Liveness::mark_all(Instance &instance) {
  for (BlockId block : instance.in.ids())
    mark(instance, block);
}

void Liveness::make_live(Instance &instance, const Operand &operand) {
  const RegisterId reg = operand.reg();
  if (!reg || instance.live[reg])
    return;
  const FunctionId function = graph_.contexts[instance.context].function;
  if (setting_.pre.is_fixed(function, reg))
    return;
  instance.live[reg] = true;
  mark(instance, setting_.pre.shape(function).definer[reg]);
}

void Liveness::use(Walk &walk, const Statement &statement, size_t operand) {
  walk.used |= Demand::bit(operand);
  make_live(walk.instance, statement.operands[operand]);
}

// Demands travel to callees and inputs to callers, so the sweeps go down and up in turn.
void Liveness::solve() {
  for (bool upward = true; !pending_.empty(); upward = !upward) {
    for (auto next = upward ? pending_.begin() : std::prev(pending_.end());;) {
      const auto key = *next;
      pending_.erase(next);
      for (size_t i = 0; i < by_context_[key.second].size(); ++i)
        solve(*by_context_[key.second][i]);
      next = upward ? pending_.upper_bound(key) : pending_.lower_bound(key);
      if (next == (upward ? pending_.end() : pending_.begin()))
        break;
      if (!upward)
        --next;
    }
    if (!pending_.empty() || next_outside_ == outside_)
      continue;
    outside_ = next_outside_;
    for (Instance &instance : instances_) {
      const Context &context = graph_.contexts[instance.context];
      if (context.is_entry() || setting_.sharing.functions[context.function].exposes)
        mark_all(instance);
    }
  }
}

void Liveness::solve(Instance &instance) {
  if (instance.dirty.empty() || std::exchange(instance.solving, true))
    return;
  ++depth_;
  const Context &context = graph_.contexts[instance.context];
  const Function &function = domain_.program.functions[context.function];
  const Shape &shape = setting_.pre.shape(context.function);
  while (!instance.dirty.empty())
    walk(instance, shape.order[instance.dirty.extract(std::prev(instance.dirty.end())).value()],
         nullptr);
  --depth_;
  instance.solving = false;

  const CellSet at_entry =
      states_.subtract(instance.in[BlockId(0)], setting_.storage.owned(context.function));
  const auto live_parameters = std::count_if(function.parameters.begin(), function.parameters.end(),
                                             [&](RegisterId reg) { return instance.live[reg]; }) +
                               (function.variadic && instance.live[function.variadic] ? 1 : 0);
  const Summary summary{at_entry, states_.intersect(at_entry, instance.read), live_parameters};
  if (std::exchange(instance.summary, summary) == summary)
    return;
  if (context.is_entry() &&
      (context.function != domain_.program.start || setting_.sharing.entered_early))
    yield(summary.inputs);
  for (const CallEdge &edge : context.callers)
    for (Instance *caller : by_context_[edge.caller])
      mark(*caller, edge.call.block);
}

std::vector<Liveness::AtStatement> Liveness::statements(Instance &instance, BlockId block) {
  std::vector<AtStatement> record;
  walk(instance, block, &record);
  std::reverse(record.begin(), record.end());
  return record;
}

CellSet Liveness::live_along(const Walk &walk, const std::vector<BlockId> &targets) {
  CellSet live = CellSet::Empty;
  for (BlockId target : targets)
    if (walk.context.plan == nullptr ||
        walk.context.edge_reached(edge_number(
            walk.function, setting_.pre.shape(walk.context.function), walk.block, target)))
      live = lout(states_, live, walk.instance.in[target]);
  return live;
}

void Liveness::walk(Instance &instance, BlockId id, std::vector<AtStatement> *record) {
  const Context &context = graph_.contexts[instance.context];
  const Function &function = domain_.program.functions[context.function];
  const Block &block = function.blocks[id];
  Walk walk{instance, context, function, id};
  const auto &exits = instance.demand.exits;
  walk.live = {states_.unite(always_, live_along(walk, block.successors)),
               block.on_throw.empty() ? exits[kThrows] : live_along(walk, block.on_throw),
               states_.unite(exits[kJumps], live_along(walk, block.on_jump))};
  const CellSet anywhere = setting_.sharing.jumps_anywhere ? walk.live[kJumps] : CellSet::Empty;
  CellSet &live = walk.live[kReturns];
  live = states_.unite(live, anywhere);
  domain_.spend(block.statements.size() + block.successors.size() + 4);

  for (auto index = static_cast<uint32_t>(block.statements.size()); index-- > 0;) {
    if (!context.reached(id, index))
      continue;
    const Op op = block.statements[index].op;
    if (op == Op::Return)
      live = states_.unite(states_.unite(live, exits[kReturns]),
                           context.is_entry() ? outside_ : CellSet::Empty);
    else if (op == Op::Throw || op == Op::Jump)
      live = states_.unite(live, walk.live[op == Op::Throw ? kThrows : kJumps]);
    CellSet out = live;
    if (record != nullptr && op == Op::Call)
      out = states_.unite(out, states_.unite(walk.live[kThrows], walk.live[kJumps]));
    walk.kill = walk.ref = CellSet::Empty;
    walk.used = 0;
    walk.effective = false;
    transfer(walk, index);
    instance.read = states_.unite(instance.read, walk.ref);
    live = states_.unite(lin(states_, live, walk.kill, walk.ref), states_.unite(anywhere, always_));
    if (record != nullptr)
      record->push_back({live, out, walk.ref, walk.used, walk.effective});
  }

  live = states_.unite(live, instance.in[id]);
  if (std::exchange(instance.in[id], live) != live)
    for (BlockId predecessor : block.predecessors)
      mark(instance, predecessor);
}

void Liveness::transfer(Walk &walk, uint32_t index) {
  Instance &instance = walk.instance;
  const Statement &statement = walk.function.blocks[walk.block].statements[index];
  const Shape &shape = setting_.pre.shape(walk.context.function);
  const auto use_where = [&](const auto &wanted) {
    for (uint32_t i = 0; i < statement.operands.size(); ++i)
      if (wanted(i))
        use(walk, statement, i);
  };
  switch (statement.op) {
  case Op::Load:
    load(walk, statement, index);
    break;
  case Op::Store:
    store(walk, statement, index);
    break;
  case Op::Allocate:
    allocate(walk, statement);
    break;
  case Op::Call:
    call(walk, statement, index);
    break;
  case Op::Phi:
    if (instance.live[statement.results[0]])
      use_where(
          [&](uint32_t i) { return walk.context.edge_reached(shape.first_edge[walk.block] + i); });
    break;
  case Op::Return:
    use_where([&](uint32_t lane) {
      return (instance.demand.results & Demand::bit(lane)) != 0 ||
             (walk.context.is_entry() && is_pointer(walk, statement.operands[lane]));
    });
    break;
  case Op::Test:
    if (setting_.conditions.of(walk.context.function).branch(walk.block) != nullptr)
      use_where([](uint32_t) { return true; });
    if (const auto tested = tested_cell(setting_, walk.context.function, walk.block))
      make_live(instance, tested->pointer);
    break;
  case Op::Escape:
  case Op::Spawn:
    use_where([&](uint32_t i) { return is_pointer(walk, statement.operands[i]); });
    break;
  case Op::Yield:
  case Op::Throw:
  case Op::Jump:
    walk.live[kReturns] = states_.unite(walk.live[kReturns], outside_);
    if (statement.op == Op::Yield)
      yield(walk.live[kReturns]);
    break;
  default:
    if (statement.op != Op::Nop && (!computes(statement.op) || instance.live[statement.results[0]]))
      use_where([](uint32_t) { return true; });
  }
}

/// What goes outside has escaped in the pre-analysis. A pointer is kept live there only to be
/// reported, and nobody asks that of a number.
bool Liveness::is_pointer(const Walk &walk, const Operand &operand) const {
  return operand.reg() && !is_number(domain_.program, walk.function.registers[operand.reg()]);
}

std::pair<LocationSet, AccessId> Liveness::address(const Walk &walk, uint32_t index) const {
  const Point at{walk.context.function, walk.block, index};
  const Operand &pointer = statement_at(domain_.program, at).operands[0];
  const LocationSet set = value_in(setting_.pre, walk.context, pointer);
  return {walk.context.plan != nullptr ? setting_.newest.at(at, pointer, set) : set,
          setting_.pre.shape(at.function).access(at.block, index)};
}

void Liveness::allocate(Walk &walk, const Statement &statement) {
  const Extractors::Renewal renewal =
      setting_.extractors.renewal(statement.operands[0].object(), walk.live[kReturns]);
  walk.effective = renewal.def != CellSet::Empty;
  walk.kill = renewal.kill;
  walk.ref = renewal.ref;
}

void Liveness::load(Walk &walk, const Statement &statement, uint32_t index) {
  if (!walk.instance.live[statement.results[0]])
    return;
  use(walk, statement, 0);
  const Repeats &repeats = setting_.conditions.of(walk.context.function).repeats();
  if (const auto stored = repeats.stored(statement.results[0]))
    make_live(walk.instance, *stored);
  const auto [pointer, access] = address(walk, index);
  walk.ref = setting_.extractors.load(pointer, access).ref;
}

void Liveness::store(Walk &walk, const Statement &statement, uint32_t index) {
  const CellSet live = walk.live[kReturns];
  // A weak store with no value only tells `Solution::effects` of a write.
  if (live != CellSet::Empty && (!statement.weak || statement.operands.size() > 1)) {
    const auto [pointer, access] = address(walk, index);
    const Extractors::Store store = setting_.extractors.store(pointer, access);
    walk.effective = states_.intersect(store.def, live) != CellSet::Empty;
    walk.kill = store.kill;
    if (!setting_.options.liveness)
      walk.ref = store.def;
  }
  if (walk.effective || !statement.weak)
    use(walk, statement, 0);
  if (walk.effective && statement.operands.size() > 1)
    use(walk, statement, 1);
}

/// Notes that the cells live after the outside world has run may be set by any entry point.
void Liveness::yield(CellSet after) {
  next_outside_ =
      states_.unite(next_outside_, states_.intersect(after, setting_.storage.retained()));
}

void Liveness::call(Walk &walk, const Statement &statement, uint32_t index) {
  Instance &instance = walk.instance;
  const auto &operands = statement.operands;
  std::array<CellSet, kExits> after = walk.live;
  if (statement.nothrow)
    after[kThrows] = CellSet::Empty;
  CellSet before = CellSet::Empty;
  use(walk, statement, 0);

  if (setting_.pre.calls_outside(statement, value_in(setting_.pre, walk.context, operands[0]))) {
    for (size_t i = 1; i < operands.size(); ++i)
      if (is_pointer(walk, operands[i]))
        use(walk, statement, i);
    for (CellSet cells : after)
      before = states_.unite(before, cells);
    yield(before);
    before = states_.unite(before, outside_);
  }

  uint32_t results = 0;
  for (size_t lane = 0; lane < statement.results.size(); ++lane)
    results |= instance.live[statement.results[lane]] ? Demand::bit(lane) : 0;
  for (const CallEdge &edge : walk.context.callees_at(walk.block, index)) {
    domain_.spend(2 + operands.size());
    const Context &context = graph_.contexts[edge.callee];
    const Sharing::OfFunction &shared = setting_.sharing.functions[context.function];
    const CellSet modified = modified_[shared.component];
    Demand demand{.results = results};
    CellSet wanted = CellSet::Empty;
    for (size_t exit = 0; exit < kExits; ++exit)
      if (context.exits[exit] != State::Unreached) {
        demand.exits[exit] = states_.intersect(after[exit], modified);
        wanted = states_.unite(wanted, after[exit]);
      }
    const Instance &callee = instance_for(edge.callee, demand);
    // An instance that several callers share has more live at its entry than this one wants.
    const CellSet overwritten = states_.subtract(modified, callee.summary.at_entry);
    before = states_.unite(before, states_.subtract(wanted, overwritten));
    walk.ref = states_.unite(walk.ref, callee.summary.inputs);
    if (shared.exposes)
      before = states_.unite(before, outside_);

    const Function &function = domain_.program.functions[context.function];
    for (size_t lane = 0; lane + 1 < operands.size(); ++lane) {
      const RegisterId to =
          lane < function.parameters.size() ? function.parameters[lane] : function.variadic;
      if (to && callee.live[to])
        use(walk, statement, lane + 1);
    }
  }
  walk.live[kReturns] = before;
}

} // namespace lfcpa
