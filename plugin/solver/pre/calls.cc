// The pre-analysis's calls, which build the call graph as the sets grow.
#include "solver/pre/pre_analysis.h"

#include "memory/signatures.h"

#include <algorithm>

namespace lfcpa {

LocationSet PreAnalysis::callable(const Statement &call, LocationSet callee) const {
  if (call.view != View::Typed || !call.operands[0].reg() || untyped_calls_.contains(&call))
    return domain_.sets.bare(callee);
  // The key has all that is asked of a call: its type, its numbers of arguments and results, and
  // for a virtual one, its class and slot.
  const Access signature{.step = {Offsets::at(std::ssize(call.operands)), std::ssize(call.results)},
                         .size = -2 - int64_t{call.type.index},
                         .unless_base = call.within,
                         .index = call.size};
  // Only the program's own vtables are known, and format 1 does not say whose they are.
  const auto overrides = [&](ObjectId method) {
    const FunctionId body = program_.objects[method].function;
    return !is_virtual_call(call) || !body ||
           program_.functions[body].aliasing == Aliasing::Unrecorded ||
           std::ranges::binary_search(hierarchy_.targets(call), method);
  };
  return domain_.sets.map(
      call_fold_, domain_.sets.intern(signature).index, callee, [&](const Location &target) {
        const ObjectKind kind = program_.objects[target.object].kind;
        // It is in the vtable of a base class under construction, and no valid call gets there.
        if (program_.objects[target.object].symbol == "__cxa_pure_virtual")
          return Locations{};
        const bool kept =
            kind == ObjectKind::Function
                ? fits(program_, domain_.typed.planes().leaves(), call, target.object) &&
                      overrides(target.object)
                : kind == ObjectKind::Special && target.object != kNumber;
        return kept ? Locations{target} : Locations{};
      });
}

CallTargets PreAnalysis::targets(const Statement &call, LocationSet callee) const {
  LocationSets &sets = domain_.sets;
  CallTargets found;
  sets.for_each_object(sets.only(callable(call, callee), with_body_), [&](ObjectId object) {
    found.bodies.push_back(body_called(program_, call, object));
  });
  found.outside = calls_outside(call, callee);
  return found;
}

bool PreAnalysis::calls_outside(const Statement &call, LocationSet callee) const {
  return domain_.sets.only(callable(call, callee), without_body_) != LocationSet::Empty ||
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
    flow(sets.of(kAnywhere), outside_.node);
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
  if (call.op == Op::Spawn && !std::exchange(functions_[id].spawned, true))
    spawned_.push_back(id);
}

void PreAnalysis::call_outside(const Use &use) {
  const Statement &call = *use.statement;
  for (size_t i = 1; i < call.operands.size(); ++i)
    hand_over(use.function, call, i);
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
    connect(result, outside_.node);
}

} // namespace lfcpa
