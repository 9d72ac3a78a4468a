#include "stack/sites.h"

#include "report/uses.h"

#include <algorithm>
#include <map>
#include <set>

namespace lfcpa::cli {

FunctionId CallSites::source_of(ContextId context) const {
  FunctionId function = solution_.function_of(context);
  while (program_.functions[function].original)
    function = program_.functions[function].original;
  return function;
}

std::vector<ContextId> CallSites::entries(FunctionId function) const {
  std::vector<ContextId> found;
  std::ranges::copy_if(solution_.contexts(function), std::back_inserter(found),
                       [&](ContextId context) { return solution_.is_entry(context); });
  return found;
}

std::vector<ContextId> CallSites::through(ContextId context) const {
  std::vector<ContextId> found;
  std::set<ContextId> seen{context};
  for (std::vector<ContextId> pending{context}; !pending.empty();) {
    const ContextId next = pending.back();
    pending.pop_back();
    if (!program_.functions[source_of(next)].synthetic)
      found.push_back(next);
    else
      for (const CallEdge &edge : solution_.callees(next))
        if (seen.insert(edge.callee).second)
          pending.push_back(edge.callee);
  }
  return found;
}

std::vector<ContextId> CallSites::entered_at(ContextId context, Point point) const {
  std::vector<ContextId> found;
  const std::span<const CallEdge> edges = solution_.callees(context);
  for (auto edge = std::ranges::lower_bound(edges, point, {}, &CallEdge::call);
       edge != edges.end() && edge->call == point; ++edge)
    found.push_back(edge->callee);
  return found;
}

std::vector<ContextId> CallSites::given_at(ContextId context, Point point) const {
  std::vector<ContextId> found;
  const auto &operands = statement_at(program_, point).operands;
  for (const Operand &argument : std::span(operands.data(), operands.size()).subspan(1)) {
    const Pointees set = solution_.pointees(point, argument, {}, context)
                             .value_or(solution_.pre_analysis(source_of(context), argument));
    for (const Location &location : set.locations)
      if (const Object &object = program_.objects[location.object];
          object.kind == ObjectKind::Function && object.function)
        for (ContextId entry : entries(object.function))
          std::ranges::copy(through(entry), std::back_inserter(found));
  }
  return found;
}

void CallSites::add_call(ContextId context, Point point, std::vector<CallSite> &sites) const {
  const Statement &call = statement_at(program_, point);
  const Operand pointer = call.operands.front();
  const ObjectId named = pointer.object();
  const bool direct = named && program_.objects[named].kind == ObjectKind::Function;
  // Assembly, and whatever else the front end hands to the outside world, has no type.
  if (!direct && !pointer.reg() && !call.type && named == kUnknown)
    return;
  const CallSite site{source_of(context), call.position, !direct,
                      solution_.reached(point, context)};
  const size_t before = sites.size();
  const auto add = [&](ObjectId target, ContextId callee, std::vector<ContextId> callbacks = {}) {
    sites.push_back({site.caller, site.position, site.indirect, site.reached, target, callee,
                     std::move(callbacks)});
  };
  if (!site.reached)
    return add(direct ? named : ObjectId(), {});

  for (ContextId callee : entered_at(context, point)) {
    const Function &function = program_.functions[source_of(callee)];
    if (function.synthetic && !program_.objects[function.object].symbol.empty())
      add(function.object, {}, through(callee));
    else
      for (ContextId inner : through(callee))
        add(program_.functions[source_of(inner)].object, inner);
  }
  const Pointees set = solution_.pointees(point, pointer, {}, context)
                           .value_or(solution_.pre_analysis(site.caller, pointer));
  bool data = false;
  for (const Location &location : set.locations) {
    const Object &object = program_.objects[location.object];
    if (object.kind == ObjectKind::Function && !object.function)
      add(location.object, {}, given_at(context, point));
    data |= object.kind != ObjectKind::Function && object.kind != ObjectKind::Special;
  }
  // A call of nothing but data runs code that was copied or made there.
  if (set.holds(kUnknown) || set.holds(kAnywhere) || (data && sites.size() == before))
    add(kUnknown, {});
  if (sites.size() == before && !direct)
    add({}, {});
}

std::vector<CallSite> CallSites::find(ContextId context) const {
  std::vector<CallSite> sites;
  // The site of each library call, by the origin that the statements of its model share.
  std::map<uint32_t, size_t> modelled;
  const FunctionId function = solution_.function_of(context);
  for_each_statement(program_, function, [&](Point point, const Statement &statement) {
    if (is_library_call(program_, statement)) {
      modelled[statement.origin] = sites.size();
      sites.push_back({source_of(context), statement.position, false,
                       solution_.reached(point, context), statement.operands[0].object()});
    } else if (statement.op != Op::Call) {
      return;
    } else if (const auto library = modelled.find(statement.origin); library != modelled.end()) {
      for (ContextId callee : entered_at(context, point))
        std::ranges::copy(through(callee), std::back_inserter(sites[library->second].callbacks));
    } else {
      add_call(context, point, sites);
    }
  });
  return sites;
}

const std::vector<CallSite> &CallSites::in(ContextId context) {
  const auto [entry, fresh] = sites_.try_emplace(context.index);
  if (fresh)
    entry->second = find(context);
  return entry->second;
}

} // namespace lfcpa::cli
