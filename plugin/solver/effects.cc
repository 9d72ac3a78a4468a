// What a call can read and write, summed over the graph of contexts.
#include "ir/graph.h"
#include "solver/solution_data.h"

namespace lfcpa {
namespace {

using ReadsWrites = std::array<LocationSet, 2>;

void add(LocationSets &sets, ReadsWrites &to, const ReadsWrites &from) {
  to = {sets.join(to[0], from[0]), sets.join(to[1], from[1])};
}

/// The context's own accesses. Sets `outside` if it hands control to the outside world.
ReadsWrites own_effects(Solution::Data &data, const Context &context, bool &outside) {
  Domain &domain = data.domain;
  ReadsWrites own{};
  for_each_statement(domain.program, context.function, [&](Point at, const Statement &statement) {
    if (!context.reached(at.block, at.index))
      return;
    const Op op = statement.op;
    if (op == Op::Load || op == Op::Store || op == Op::Dereference) {
      const LocationSet targets =
          domain.targets(value_in(data.pre, context, statement.operands[0]));
      LocationSet &set = own[op == Op::Store || statement.writes ? 1 : 0];
      set = domain.sets.join(set, domain.sets.objects(targets));
    }
    outside |=
        op == Op::Yield || op == Op::Spawn ||
        (op == Op::Call &&
         data.pre.calls_outside(statement, value_in(data.pre, context, statement.operands[0])));
  });
  return own;
}

/// The outside world is one more node, which calls every entry point but the program's start.
void sum_effects(Solution::Data &data) {
  Domain &domain = data.domain;
  const auto world = static_cast<uint32_t>(data.graph.contexts.size());
  Graph graph(world + 1);
  data.effects.resize(world + 1, {domain.unknown, domain.unknown});
  for (ContextId id : data.graph.contexts.ids()) {
    const Context &context = data.graph.contexts[id];
    bool outside = false;
    data.effects[id.index] = own_effects(data, context, outside);
    for (const CallEdge &edge : context.callees)
      graph[id.index].push_back(edge.callee.index);
    if (outside)
      graph[id.index].push_back(world);
    if (context.is_entry() && context.function != domain.program.start)
      graph[world].push_back(id.index);
  }

  // The locals that end with a function's one activation are nothing to its callers.
  Table<FunctionId, LocationSet> locals(domain.program.functions.size());
  for (ObjectId id : domain.program.objects.ids())
    if (const Object &object = domain.program.objects[id];
        object.kind == ObjectKind::Local && object.function && data.sharing.objects[id].one_cell)
      locals[object.function] = domain.sets.join(locals[object.function], domain.sets.of(id));

  for (const auto &members : strong_components(graph).members) {
    ReadsWrites all{};
    for (uint32_t member : members) {
      add(domain.sets, all, data.effects[member]);
      for (uint32_t callee : graph[member])
        add(domain.sets, all, data.effects[callee]);
    }
    for (uint32_t member : members)
      for (size_t kind = 0; kind < 2; ++kind)
        data.effects[member][kind] =
            member == world
                ? all[kind]
                : domain.sets.without(all[kind],
                                      locals[data.graph.contexts[ContextId(member)].function]);
  }
}

std::vector<ObjectId> object_list(Domain &domain, LocationSet set) {
  set = domain.as_pointers(domain.sets.unmerged(set));
  std::vector<ObjectId> objects;
  domain.sets.for_each_object(set, [&](ObjectId object) { objects.push_back(object); });
  return objects;
}

} // namespace

Effects Solution::effects(Point call, ContextId context) const {
  Data &data = *data_;
  if (data.effects.empty())
    sum_effects(data);
  ReadsWrites all{};
  for (ContextId id : data.select(call.function, context)) {
    const Context &caller = data.graph.contexts[id];
    const Statement &statement = statement_at(program(), {caller.function, call.block, call.index});
    if (!caller.reached(call.block, call.index))
      continue;
    for (const CallEdge &edge : caller.callees_at(call.block, call.index))
      add(data.domain.sets, all, data.effects[edge.callee.index]);
    if (statement.op != Op::Call ||
        data.pre.calls_outside(statement, value_in(data.pre, caller, statement.operands[0])))
      add(data.domain.sets, all, data.effects.back());
  }
  return {object_list(data.domain, all[0]), object_list(data.domain, all[1])};
}

} // namespace lfcpa
