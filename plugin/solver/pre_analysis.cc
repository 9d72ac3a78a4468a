// The pre-analysis's graph and its fixed point.
#include "solver/pre_analysis.h"

#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// The number of objects that a set may hold once the budget is spent. It shrinks from there.
constexpr uint32_t kFirstCut = 512;
constexpr uint32_t kLastCut = 8;

} // namespace

PreAnalysis::PreAnalysis(Domain &domain, uint64_t budget)
    : PreAnalysis(domain, budget, nullptr, LocationSet::Empty) {}

// Its sets lie within those of `whole`, so it needs no budget.
PreAnalysis::PreAnalysis(const PreAnalysis &whole, LocationSet folded)
    : PreAnalysis(whole.domain_, 0, &whole, folded) {}

PreAnalysis::PreAnalysis(Domain &domain, uint64_t budget, const PreAnalysis *whole,
                         LocationSet folded)
    : domain_(domain), program_(domain.program), whole_(whole), folded_(folded),
      next_cut_(budget == 0 ? UINT64_MAX : budget), cut_interval_(budget / 4),
      functions_(program_.functions.size()), objects_(program_.objects.size()),
      outside_(nodes_.add({})), anywhere_(nodes_.add({})), load_fold_(domain.sets.new_fold()),
      store_fold_(domain.sets.new_fold()) {
  find_addresses();
  std::vector<LocationSet> with_body;
  std::vector<LocationSet> without_body{domain.unknown, domain.sets.of(kAnywhere)};
  std::vector<LocationSet> visible;
  std::vector<LocationSet> read_only;
  if (program_.null_is_valid)
    without_body.push_back(domain.sets.of(kNull));
  for (ObjectId id : program_.objects.ids()) {
    const Object &object = program_.objects[id];
    if (object.kind == ObjectKind::Special)
      continue;
    const LocationSet set = domain.sets.of(id);
    if (object.kind == ObjectKind::Function && object.function)
      with_body.push_back(set);
    if (object.kind == ObjectKind::Function && (!object.function || object.replaceable))
      without_body.push_back(set);
    if ((object.read_only || object.kind == ObjectKind::Function) &&
        domain.model.kind() != Model::Paper)
      read_only.push_back(set);
    if (object.exported || !object.defined)
      visible.push_back(set);
  }
  read_only_ = domain.sets.join(read_only);
  with_body_ = domain.sets.join(with_body);
  without_body_ = domain.sets.join(without_body);
  flow(domain.sets.join(visible), outside_);
  if (program_.start)
    reach(program_.start);
  if (whole != nullptr)
    inherit();
  solve();
}

bool PreAnalysis::is_fixed(FunctionId function, RegisterId reg) const {
  // An integer that folding has emptied must still bring the mark of an early load.
  if (whole_ != nullptr && whole_->reaches(function))
    return whole_->is_fixed(function, reg);
  LocationSets &sets = domain_.sets;
  const LocationSet set = value(function, reg);
  if (!shape(function).definer[reg] || sets.holds(set, kApproximated))
    return true;
  const Register &declared = program_.functions[function].registers[reg];
  if (!is_number(program_, declared))
    return false;
  // A wide integer that is only ever null or `?` may be a pointer in the middle of a `memcpy`.
  const bool narrow = program_.types[declared.type].size < program_.pointer_size;
  return sets.without(sets.without(set, domain_.plain), domain_.unknown) == LocationSet::Empty &&
         (narrow || domain_.holds_any_number(set) || sets.holds(set, kUnknown));
}

PreAnalysis::NodeId PreAnalysis::node(FunctionId function, RegisterId reg) const {
  return NodeId(functions_[function].first_register + reg.index);
}

void PreAnalysis::flow(LocationSet set, NodeId to) {
  LocationSets &sets = domain_.sets;
  ++domain_.work;
  Node &target = nodes_[to];
  LocationSet joined = sets.join(target.value, set);
  if (joined == target.value)
    return;
  if (target.overflowed || (sets.object_count(joined) > most_objects_ && to != outside_)) {
    overflowed_ = target.overflowed = true;
    flow(joined, outside_);
    joined = sets.join(sets.only(joined, domain_.plain),
                       sets.join(domain_.unknown, domain_.approximated));
    if (joined == target.value)
      return;
  }
  target.value = joined;
  if (target.queued)
    return;
  target.queued = true;
  if (visiting_ && to > visiting_)
    sweep_.push(to);
  else
    next_sweep_.push_back(to);
}

void PreAnalysis::connect(NodeId from, NodeId to) {
  nodes_[from].successors.push_back(to);
  flow(nodes_[from].value, to);
}

void PreAnalysis::connect(FunctionId function, const Operand &from, NodeId to) {
  if (from.reg())
    connect(node(function, from.reg()), to);
  else
    flow(domain_.sets.of(from), to);
}

void PreAnalysis::propagate(NodeId id) {
  nodes_[id].queued = false;
  const LocationSet set = nodes_[id].value;
  if (id == outside_)
    escape_new_objects();
  for (NodeId successor : nodes_[id].successors)
    flow(set, successor);
  if (nodes_[id].written != UINT32_MAX) {
    const Region &region = written_[nodes_[id].written];
    domain_.work +=
        accesses(region.location.object)
            .reads.for_each_overlap(region, [&](const Region &, NodeId read) { flow(set, read); });
  }
  // By index: a use may add nodes, and so move this one.
  for (size_t i = 0; i < nodes_[id].uses.size(); ++i)
    evaluate(nodes_[id].uses[i]);
}

void PreAnalysis::drain() {
  for (;;) {
    if (domain_.work > next_cut_) {
      most_objects_ = std::clamp(most_objects_ / 4, kLastCut, kFirstCut);
      next_cut_ += cut_interval_;
    }
    if (functions_added_ < reachable_.size()) {
      add_statements(reachable_[functions_added_++]);
    } else if (!sweep_.empty()) {
      visiting_ = sweep_.top();
      sweep_.pop();
      propagate(visiting_);
    } else if (!next_sweep_.empty()) {
      for (NodeId id : next_sweep_)
        sweep_.push(id);
      next_sweep_.clear();
    } else {
      visiting_ = {};
      return;
    }
  }
}

/// Repeats the accesses through large sets; true if that changed anything.
bool PreAnalysis::poll() {
  ++round_;
  for (UseId id : polled_)
    if (uses_[id].statement->op == Op::Store)
      store(id, true);
  for (const auto &[where, stored] : std::exchange(polled_stores_, {}))
    write(where.first, where.second, stored);
  // The written regions reach the regions read before the loads look.
  const bool wrote = !next_sweep_.empty();
  drain();
  for (UseId id : polled_)
    if (uses_[id].statement->op == Op::Load)
      load(id, true);
  return wrote || !next_sweep_.empty();
}

void PreAnalysis::solve() {
  do
    drain();
  while (poll() || give_up_on_data_calls());
  for (Node &each : nodes_) {
    decltype(each.successors)().swap(each.successors);
    decltype(each.uses)().swap(each.uses);
  }
  uses_ = {};
  read_nodes_ = {};
  write_nodes_ = {};
}

void PreAnalysis::reach(FunctionId id) {
  if (reaches(id))
    return;
  const Function &function = program_.functions[id];
  FunctionNodes &own = functions_[id];
  own.shape = std::make_unique<Shape>(domain_, function);
  own.first_register = static_cast<uint32_t>(nodes_.size());
  nodes_.resize(nodes_.size() + function.registers.size());
  for (const Block &block : function.blocks)
    if (!block.statements.empty() && block.statements.back().op == Op::Return)
      while (own.results.size() < block.statements.back().operands.size())
        own.results.push_back(nodes_.add({}));
  reachable_.push_back(id);
}

void PreAnalysis::add_statements(FunctionId id) {
  const Function &function = program_.functions[id];
  for (RegisterId reg : function.registers.ids())
    if (!shape(id).definer[reg])
      flow(domain_.sets.of(kUninitialized), node(id, reg));
  for (BlockId block : shape(id).order) {
    const auto &statements = function.blocks[block].statements;
    for (uint32_t index = 0; index < statements.size(); ++index)
      add_statement({id, block, index}, statements[index]);
  }
}

void PreAnalysis::add_statement(Point at, const Statement &statement) {
  const FunctionId function = at.function;
  const auto &operands = statement.operands;
  const auto watch = [&](size_t count) {
    const UseId id = uses_.add({&statement, function, shape(function).access(at.block, at.index)});
    for (size_t i = 0; i < count; ++i)
      if (operands[i].reg())
        nodes_[node(function, operands[i].reg())].uses.push_back(id);
    evaluate(id);
  };
  switch (statement.op) {
  case Op::Assign:
  case Op::Phi:
    for (const Operand &operand : operands)
      connect(function, operand, node(function, statement.results[0]));
    break;
  case Op::Escape:
    for (const Operand &operand : operands)
      connect(function, operand, outside_);
    break;
  case Op::Return:
    for (size_t lane = 0; lane < operands.size(); ++lane)
      connect(function, operands[lane], functions_[function].results.at(lane));
    break;
  case Op::Call:
  case Op::Spawn:
    keep_wrappers(function, statement);
    watch(1);
    break;
  case Op::Copy:
    throw std::logic_error("the program has not been prepared");
  default:
    if (statement.op == Op::Load || statement.op == Op::Store || computes(statement.op))
      watch(operands.size());
  }
}

void PreAnalysis::evaluate(UseId id) {
  const Use &use = uses_[id];
  const Statement &statement = *use.statement;
  if (statement.op == Op::Load) {
    load(id, false);
  } else if (statement.op == Op::Store) {
    store(id, false);
  } else if (!computes(statement.op)) {
    call(id);
  } else {
    boost::container::small_vector<LocationSet, 4> operands;
    for (const Operand &operand : statement.operands)
      operands.push_back(value(use.function, operand));
    flow(compute(use.function, statement, use.access, {operands.data(), operands.size()}),
         node(use.function, statement.results[0]));
  }
}

} // namespace lfcpa
