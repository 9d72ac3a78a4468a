// The pre-analysis's graph and its fixed point.
#include "solver/pre/pre_analysis.h"

#include "ir/type_queries.h"
#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {

PreAnalysis::PreAnalysis(Domain &domain, std::optional<uint64_t> budget)
    : domain_(domain), program_(domain.program), functions_(program_.functions.size()),
      objects_(program_.objects.size()), outside_{add_node()}, handed_{{{add_node()},
                                                                        {add_node()}}},
      escaping_(add_node(kAnyPlane)), anywhere_(add_node()), load_fold_(domain.sets.new_fold()),
      store_fold_(domain.sets.new_fold()), call_fold_(domain.sets.new_fold()) {
  if (budget != 0) {
    uint64_t size = 0;
    for (const Function &function : program_.functions)
      size += statement_count(function);
    next_cut_ = std::max(limits::kBasePreBudget + limits::kPreBudgetPerStatement * size,
                         budget.value_or(0));
    cut_interval_ = next_cut_ / 4;
    merge_interval_ = limits::kBaseWorkApart + limits::kWorkApartPerStatement * size;
    if (program_.trusts_types)
      next_merge_ = std::max(merge_interval_, budget.value_or(0) / 16);
  }
  find_addresses();
  std::vector<LocationSet> with_body;
  std::vector<LocationSet> without_body{domain.unknown, domain.sets.of(kAnywhere)};
  std::vector<LocationSet> visible;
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
    if (object.exported || !object.defined)
      visible.push_back(set);
  }
  with_body_ = domain.sets.join(with_body);
  without_body_ = domain.sets.join(without_body);
  connect(escaping_, outside_.node);
  flow(domain.sets.join(visible), outside_.node);
  if (program_.start)
    reach(program_.start);

  settle();
  answering_ = true;
  next_merge_ = next_cut_ = UINT64_MAX;
  const uint64_t own_work = domain_.work;
  bool asked = false;
  for (UseId id : uses_.ids())
    if (is_added(*uses_[id].statement)) {
      start_watching(id);
      asked = true;
    }
  if (asked)
    settle();
  // Nor does it take from the budget of the later phases.
  domain_.work = own_work;
  // Only the sets are needed from here on.
  nodes_ = decltype(nodes_)();
  uses_ = decltype(uses_)();
  write_nodes_ = RegionNodes();
}

void PreAnalysis::settle() {
  bool overflowed = domain_.overflowed;
  // From then on, characters that are copied from `unknown` can be an address.
  const auto copies_again = [&] {
    if (std::exchange(overflowed, domain_.overflowed) == domain_.overflowed)
      return false;
    store_fold_ = domain_.sets.new_fold();
    for (UseId id : uses_.ids())
      if (uses_[id].statement->op == Op::Store && uses_[id].statement->view == View::Text)
        evaluate(id);
    return true;
  };
  do
    drain();
  while (copies_again() || poll() || relax());
}

bool PreAnalysis::is_fixed(FunctionId function, RegisterId reg) const {
  LocationSets &sets = domain_.sets;
  const LocationSet set = value(function, reg);
  if (!shape(function).definer[reg])
    return true;
  const Register &declared = program_.functions[function].registers[reg];
  if (domain_.is_cut(set)) {
    // The memory that such a set is loaded from is given up, so a load would find the same again.
    const auto definition = shape(function).definition(function, Operand::of(reg));
    return is_number(program_, declared) || sets.only(set, domain_.invalid) == LocationSet::Empty ||
           (definition && statement_at(program_, *definition).op == Op::Load);
  }
  if (!is_number(program_, declared))
    return false;
  // A wide integer that is only ever null or `?` may be a pointer in the middle of a `memcpy`.
  const bool narrow = program_.types[declared.type].size < program_.pointer_size;
  return sets.without(sets.without(set, domain_.no_address), domain_.unknown) ==
             LocationSet::Empty &&
         (narrow || domain_.holds_any_number(set) || sets.holds(set, kUnknown));
}

LocationSet PreAnalysis::completed(FunctionId function, RegisterId reg, LocationSet set) const {
  LocationSets &sets = domain_.sets;
  const LocationSet own = value(function, reg);
  return domain_.is_cut(own)
             ? sets.join(sets.without(own, domain_.invalid), sets.only(set, domain_.invalid))
             : set;
}

PreAnalysis::NodeId PreAnalysis::add_node(PlaneId sees) {
  values_.emplace_back();
  return nodes_.add({sees});
}

void PreAnalysis::flow(LocationSet set, NodeId to) {
  LocationSets &sets = domain_.sets;
  ++domain_.work;
  Node &target = nodes_[to];
  LocationSet joined = sets.join(values_[to], target.sees ? domain_.seen(set, target.sees) : set);
  if (flooded_ && joined != values_[to] && to > anywhere_)
    joined = abridge(joined, target);
  if (joined == values_[to])
    return;
  if (target.overflowed || (sets.object_count(joined) > most_objects_ && to > anywhere_)) {
    domain_.overflowed = passed_budget_ = target.overflowed = true;
    flow(joined, escaping_);
    joined = sets.join(sets.only(joined, domain_.plain),
                       sets.join(domain_.unknown, domain_.approximated));
    if (joined == values_[to])
      return;
  }
  values_[to] = joined;
  enqueue(to);
}

void PreAnalysis::enqueue(NodeId to) {
  if (std::exchange(nodes_[to].queued, true))
    return;
  if (visiting_ && to > visiting_)
    sweep_.push(to);
  else
    next_sweep_.push_back(to);
}

void PreAnalysis::connect(NodeId from, NodeId to) {
  nodes_[from].successors.push_back(to);
  flow(values_[from], to);
}

void PreAnalysis::connect(FunctionId function, const Operand &from, NodeId to) {
  if (from.reg())
    connect(node(function, from.reg()), to);
  else
    flow(domain_.sets.of(from), to);
}

void PreAnalysis::propagate(NodeId id) {
  nodes_[id].queued = false;
  LocationSets &sets = domain_.sets;
  const LocationSet set = sets.bare(values_[id]);
  if (id == outside_.node) {
    sets.for_each_object(sets.without(set, std::exchange(outside_.seen, set)),
                         [&](ObjectId object) { escape(object); });
    // The merged objects stay in every set: the search for a cause of `unknown` goes through them.
    if (flooded_)
      covered_ = sets.without(sets.without(set, sets.merged()),
                              sets.join(domain_.no_address, domain_.unknown));
  }
  for (const bool to_number : {false, true})
    if (Watched &handed = handed_[to_number ? 1 : 0]; id == handed.node)
      sets.for_each(sets.changed(set, std::exchange(handed.seen, set)),
                    [&](const Location &pointer) { lend(pointer, to_number); });
  if (!nodes_[id].successors.empty()) {
    const LocationSet all = values_[id];
    const LocationSet added = sets.changed(all, std::exchange(nodes_[id].sent, all));
    for (NodeId successor : nodes_[id].successors)
      flow(added, successor);
  }
  // By index: a use may add nodes, and so move this one.
  const bool large = sets.object_count(values_[id]) > limits::kObjectsWithEdges;
  for (size_t i = 0; i < nodes_[id].uses.size(); ++i)
    if (const UseId use = nodes_[id].uses[i]; !large)
      evaluate(use);
    else if (!std::exchange(uses_[use].waits, true))
      waiting_.push_back(use);
}

void PreAnalysis::drain() {
  for (;;) {
    if (domain_.work > next_merge_) {
      merge_objects();
      watch_for_flood();
      next_merge_ =
          ++merges_ < limits::kRoundsOfMerging ? domain_.work + merge_interval_ / 2 : UINT64_MAX;
    }
    if (domain_.work > next_cut_) {
      most_objects_ =
          std::clamp(most_objects_ / 4, limits::kLastLargestSet, limits::kFirstLargestSet);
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
    } else if (!waiting_.empty()) {
      visiting_ = {};
      for (UseId id : std::exchange(waiting_, {})) {
        uses_[id].waits = false;
        evaluate(id);
      }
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
  const uint32_t merges = merges_;
  drain();
  for (UseId id : polled_)
    if (uses_[id].statement->op == Op::Load)
      load(id, true);
  return wrote || merges != merges_ || !next_sweep_.empty();
}

void PreAnalysis::reach(FunctionId id) {
  if (reaches(id))
    return;
  const Function &function = program_.functions[id];
  FunctionNodes &own = functions_[id];
  own.shape = std::make_unique<Shape>(domain_, function);
  own.first_register = static_cast<uint32_t>(nodes_.size());
  nodes_.resize(nodes_.size() + function.registers.size());
  values_.resize(nodes_.size());
  for (const Block &block : function.blocks)
    if (!block.statements.empty() && block.statements.back().op == Op::Return)
      while (own.results.size() < block.statements.back().operands.size())
        own.results.push_back(add_node());
  reachable_.push_back(id);
}

void PreAnalysis::add_statements(FunctionId id) {
  const Function &function = program_.functions[id];
  functions_[id].first_use = UseId(uses_.size());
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
  const auto watch = [&] {
    const UseId id =
        uses_.add({&statement, function, &functions_[function].shape->access(at.block, at.index)});
    if (!is_put_off(statement))
      start_watching(id);
  };
  switch (statement.op) {
  case Op::Assign:
    if (statement.view == View::Typed || is_added(statement))
      return watch();
    [[fallthrough]];
  case Op::Phi:
    for (const Operand &operand : operands)
      connect(function, operand, node(function, statement.results[0]));
    break;
  case Op::Escape:
    for (size_t i = 0; i < operands.size(); ++i)
      hand_over(function, statement, i);
    break;
  case Op::Return:
    for (size_t lane = 0; lane < operands.size(); ++lane)
      connect(function, operands[lane], functions_[function].results.at(lane));
    break;
  case Op::Call:
  case Op::Spawn:
    watch();
    break;
  case Op::Copy:
    throw std::logic_error("the program has not been prepared");
  default:
    if (statement.op == Op::Load || statement.op == Op::Store || computes(statement.op))
      watch();
  }
}

void PreAnalysis::start_watching(UseId id) {
  const Statement &statement = *uses_[id].statement;
  const bool calls = statement.op == Op::Call || statement.op == Op::Spawn;
  for (size_t i = 0; i < (calls ? 1 : statement.operands.size()); ++i)
    if (const RegisterId reg = statement.operands[i].reg())
      nodes_[node(uses_[id].function, reg)].uses.push_back(id);
  evaluate(id);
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
    flow(domain_.compute(program_.functions[use.function], statement, *use.access,
                         {operands.data(), operands.size()}),
         node(use.function, statement.results[0]));
  }
}

} // namespace lfcpa
