#include "solver/folding.h"

#include <algorithm>

namespace lfcpa {

LocationSet foldable(Domain &domain, const PreAnalysis &pre, const Sharing &sharing,
                     uint32_t crowd) {
  // An overflow has already put `unknown` for the largest sets, and T is no escaped object.
  if (pre.overflowed() || domain.model.kind() == Model::Paper)
    return LocationSet::Empty;
  std::vector<LocationSet> found;
  for (ObjectId id : domain.program.objects.ids())
    if (pre.escaped(id) && !sharing.objects[id].one_cell && !domain.program.objects[id].read_only &&
        domain.sets.object_count(pre.contents(id)) > crowd)
      found.push_back(domain.sets.of(id));
  return domain.sets.join(found);
}

void PreAnalysis::inherit() {
  std::vector<LocationSet> hidden{domain_.plain};
  for (ObjectId id : program_.objects.ids())
    if (whole_->escaped(id))
      hidden.push_back(domain_.sets.of(id));
  hidden_ = domain_.sets.join(hidden);
  flow(hidden_, outside_);
  data_calls_ = whole_->data_calls_;
  // A thread's function may now come from folded memory, and its parameters from outside.
  for (FunctionId function : whole_->spawned())
    spawn(function);
}

/// A wrapper's copy for this call makes objects of its own, which need not have escaped.
void PreAnalysis::keep_wrappers(FunctionId function, const Statement &call) {
  if (whole_ == nullptr || !call.redirects)
    return;
  LocationSets &sets = domain_.sets;
  const LocationSet callee = whole_->value(function, call.operands[0]);
  for (const Redirect &redirect : program_.redirects[call.redirects])
    if (const ObjectId wrapper = program_.functions[redirect.from].object;
        wrapper && whole_->escaped(wrapper) && sets.holds(callee, wrapper))
      wrappers_[&call] = sets.join(wrappers_[&call], sets.of(wrapper));
}

LocationSet PreAnalysis::unfold(FunctionId function, const Operand &operand,
                                LocationSet set) const {
  LocationSets &sets = domain_.sets;
  if (whole_ == nullptr || !sets.holds(set, kUnknown))
    return set;
  return sets.join(set, sets.only(whole_->value(function, operand), hidden_));
}

LocationSet PreAnalysis::compute(FunctionId function, const Statement &statement, AccessId step,
                                 std::span<const LocationSet> operands) const {
  LocationSets &sets = domain_.sets;
  const Function &body = program_.functions[function];
  const LocationSet result = domain_.compute(body, statement, step, operands);
  if (whole_ == nullptr || statement.op != Op::Offset || operands.size() == 1)
    return result;
  // A distance applies where the pointer and one of its ends share an object, even a hidden one.
  boost::container::small_vector<LocationSet, 4> listed;
  for (size_t i = 0; i < operands.size(); ++i)
    listed.push_back(unfold(function, statement.operands[i], operands[i]));
  const LocationSet more = domain_.compute(body, statement, step, {listed.data(), listed.size()});
  return sets.join(result, sets.holds(more, kUnknown) ? sets.without(more, hidden_) : more);
}

ListedCalls::ListedCalls(const Program &program, const PreAnalysis &pre, const ContextGraph &graph)
    : callees(graph.contexts.size()), callers(graph.contexts.size()) {
  // An entry point's context comes before the one that it may have as a thread.
  Table<FunctionId, ContextId> from_outside(program.functions.size());
  for (ContextId id : graph.contexts.ids())
    if (const Context &context = graph.contexts[id];
        context.is_entry() && !from_outside[context.function])
      from_outside[context.function] = id;

  for (ContextId id : graph.contexts.ids()) {
    const Context &context = graph.contexts[id];
    for_each_statement(program, context.function, [&](Point at, const Statement &call) {
      if (call.op != Op::Call || !context.reached(at.block, at.index))
        return;
      const auto solved = context.callees_at(at.block, at.index);
      callees[id].insert(callees[id].end(), solved.begin(), solved.end());
      const LocationSet own = value_in(pre, context, call.operands[0]);
      const LocationSet listed = pre.unfold(context.function, call.operands[0], own);
      if (listed == own)
        return;
      for (FunctionId body : pre.targets(Statement(), listed).bodies)
        if (from_outside[body] && std::ranges::none_of(solved, [&](const CallEdge &edge) {
              return graph.contexts[edge.callee].function == body;
            }))
          callees[id].push_back({id, at, from_outside[body]});
    });
    for (const CallEdge &edge : callees[id])
      callers[edge.callee].push_back(edge);
  }
}

} // namespace lfcpa
