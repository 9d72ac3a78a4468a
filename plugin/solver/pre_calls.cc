// The pre-analysis's calls, which build the call graph as the sets grow.
#include "solver/pre_analysis.h"

namespace lfcpa {

CallTargets PreAnalysis::targets(const Statement &call, LocationSet callee) const {
  LocationSets &sets = domain_.sets;
  if (const auto kept = wrappers_.find(&call);
      kept != wrappers_.end() && sets.holds(callee, kUnknown))
    callee = sets.join(callee, kept->second);
  CallTargets found;
  sets.for_each_object(sets.only(callee, with_body_), [&](ObjectId object) {
    found.bodies.push_back(body_called(program_, call, object));
  });
  found.outside = calls_outside(call, callee);
  return found;
}

bool PreAnalysis::calls_outside(const Statement &call, LocationSet callee) const {
  return domain_.sets.only(callee, without_body_) != LocationSet::Empty ||
         (data_calls_.contains(&call) && domain_.targets(callee) != LocationSet::Empty);
}

void PreAnalysis::call(UseId id) {
  LocationSets &sets = domain_.sets;
  Use &use = uses_[id];
  const LocationSet callee = value(use.function, use.statement->operands[0]);
  const LocationSet before = std::exchange(use.seen, callee);
  const CallTargets added = targets(*use.statement, sets.without(callee, before));
  for (FunctionId body : added.bodies)
    bind(use, body);
  if (added.outside)
    call_outside(use);
  if (sets.holds(callee, kAnywhere))
    flow(sets.of(kAnywhere), outside_);
}

void PreAnalysis::bind(const Use &use, FunctionId id) {
  reach(id);
  const Statement &call = *use.statement;
  const Function &callee = program_.functions[id];
  const size_t arguments = call.operands.size() - 1;
  for (size_t lane = 0; lane < std::max(arguments, callee.parameters.size()); ++lane) {
    const RegisterId to =
        lane < callee.parameters.size() ? callee.parameters[lane] : callee.variadic;
    if (to)
      connect(use.function, lane < arguments ? call.operands[lane + 1] : Operand::address(kUnknown),
              node(id, to));
  }
  const std::vector<NodeId> &results = functions_[id].results;
  for (size_t lane = 0; lane < call.results.size(); ++lane) {
    const NodeId to = node(use.function, call.results[lane]);
    if (lane < results.size())
      connect(results[lane], to);
    else
      flow(domain_.number, to);
  }
  if (call.op == Op::Spawn)
    spawn(id);
}

void PreAnalysis::spawn(FunctionId id) {
  reach(id);
  if (!std::exchange(functions_[id].spawned, true))
    spawned_.push_back(id);
}

void PreAnalysis::call_outside(const Use &use) {
  const Statement &call = *use.statement;
  for (size_t i = 1; i < call.operands.size(); ++i)
    connect(use.function, call.operands[i], outside_);
  for (RegisterId result : call.results)
    flow(domain_.unknown, node(use.function, result));
}

void PreAnalysis::enter_from_outside(FunctionId id) {
  if (std::exchange(functions_[id].entry, true))
    return;
  entries_.push_back(id);
  reach(id);
  const Function &function = program_.functions[id];
  for (RegisterId parameter : function.parameters)
    flow(domain_.unknown, node(id, parameter));
  if (function.variadic)
    flow(domain_.unknown, node(id, function.variadic));
  for (NodeId result : functions_[id].results)
    connect(result, outside_);
}

/// Data beside functions in a callee's set is imprecision. Data alone must be code that the
/// program made, and so the outside world.
bool PreAnalysis::give_up_on_data_calls() {
  bool found = false;
  for (const Use &use : uses_) {
    const Statement &call = *use.statement;
    if ((call.op != Op::Call && call.op != Op::Spawn) ||
        domain_.targets(use.seen) == LocationSet::Empty)
      continue;
    if (const CallTargets known = targets(call, use.seen); known.bodies.empty() && !known.outside) {
      data_calls_.insert(&call);
      call_outside(use);
      found = true;
    }
  }
  return found;
}

} // namespace lfcpa
