#include "report/callgraph.h"

#include "report/uses.h"

#include <algorithm>
#include <map>
#include <set>

namespace lfcpa {
namespace {

bool has_base_class(const Type &type) {
  return type.kind == TypeKind::Struct &&
         std::ranges::any_of(type.members, [](const Member &part) { return part.name.empty(); });
}

bool pointees_fit(const Program &program, TypeId a, TypeId b) {
  if (!a || !b)
    return true;
  const Type &x = program.types[a];
  const Type &y = program.types[b];
  if (x.kind == TypeKind::Void || y.kind == TypeKind::Void)
    return true;
  // A virtual call passes a base class where the method takes its own.
  return x.kind == y.kind &&
         (x.kind != TypeKind::Struct || x.name == y.name || has_base_class(x) || has_base_class(y));
}

bool values_fit(const Program &program, TypeId a, TypeId b) {
  if (!a || !b || a == b)
    return true;
  const Type &x = program.types[a];
  const Type &y = program.types[b];
  if (x.kind != y.kind)
    return false;
  return x.kind == TypeKind::Pointer ? pointees_fit(program, x.target, y.target) : x.size == y.size;
}

bool has_source_body(const Program &program, ObjectId id) {
  const Object &object = program.objects[id];
  return object.kind == ObjectKind::Function && object.function &&
         !program.functions[object.function].synthetic;
}

/// A function that `prepare` made and that no source names.
bool is_internal(const Program &program, ObjectId id) {
  const Object &object = program.objects[id];
  return object.function && program.functions[object.function].synthetic && object.symbol.empty();
}

/// The statements of a function that are part of a library function's model.
std::set<uint32_t> library_origins(const Program &program, FunctionId function) {
  std::set<uint32_t> origins;
  for_each_statement(program, function, [&](Point, const Statement &statement) {
    if (is_library_call(program, statement))
      origins.insert(statement.origin);
  });
  return origins;
}

class Resolver {
public:
  Resolver(const Solution &solution, const Names &names)
      : solution_(solution), program_(solution.program()), names_(names) {
    for (ObjectId id : program_.objects.ids())
      if (has_source_body(program_, id) && !program_.objects[id].alias_of && solution.escaped(id))
        escaped_.push_back(id);
    std::ranges::stable_sort(escaped_, {}, [&](ObjectId id) { return names.object(id); });
  }

  IndirectCall resolve(Point point) const {
    const Statement &statement = statement_at(program_, point);
    IndirectCall call{point, solution_.reached(point)};
    call.pointees = solution_.pointees(point, statement.operands.front()).value_or(Pointees());
    call.approximated = call.pointees.approximated;
    call.unknown = call.pointees.holds(kUnknown) || call.pointees.holds(kAnywhere);
    const auto fits = [&](ObjectId id) {
      return type_fits(program_, statement.type, program_.objects[id].type);
    };
    for (const Location &location : call.pointees.locations)
      if (program_.objects[location.object].kind == ObjectKind::Function)
        call.targets.push_back({location.object, fits(location.object)});
    std::ranges::stable_sort(call.targets, [&](CallTarget a, CallTarget b) {
      return names_.object(a.function) < names_.object(b.function);
    });
    if (call.unknown)
      std::ranges::copy_if(escaped_, std::back_inserter(call.escaped),
                           [&](ObjectId id) { return fits(id) && !call.pointees.holds(id); });
    return call;
  }

private:
  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  std::vector<ObjectId> escaped_;
};

class GraphBuilder {
public:
  GraphBuilder(const Solution &solution, const Names &names)
      : solution_(solution), program_(solution.program()), names_(names) {}

  CallGraph build() {
    for (FunctionId function : program_.functions.ids())
      if (in_source(program_.functions[function]))
        node(program_.functions[function].object);
    for (FunctionId function : program_.functions.ids())
      if (in_source(program_.functions[function]))
        add_calls(function);
    for (const IndirectCall &call : indirect_calls(solution_, names_))
      add_indirect(call);
    if (program_.start)
      for (ObjectId id : called_through(program_.functions[program_.start].object).functions)
        if (has_source_body(program_, id))
          graph_.nodes[node(id)].entry = true;
    std::ranges::sort(graph_.edges);
    graph_.edges.erase(std::unique(graph_.edges.begin(), graph_.edges.end()), graph_.edges.end());
    return std::move(graph_);
  }

private:
  struct Callees {
    std::set<ObjectId> functions;
    bool approximated = false;
  };

  /// Several declarations of one outside function are one node.
  NodeId node(ObjectId id) {
    const Object &object = program_.objects[id];
    const bool defined = has_source_body(program_, id);
    const bool by_symbol = !defined && !object.symbol.empty();
    const auto [entry, fresh] =
        nodes_.try_emplace({by_symbol ? ObjectId() : id, by_symbol ? object.symbol : ""});
    if (!fresh)
      return entry->second;
    CallNode made{.object = id,
                  .name = names_.object(id),
                  .defined = defined,
                  .source_name = object.name,
                  .symbol = object.symbol,
                  .position = object.position,
                  .linkage = object.linkage};
    if (defined) {
      if (const Position end = program_.functions[object.function].end;
          end.file == object.position.file)
        made.last_line = end.line;
      const auto contexts = solution_.contexts(object.function);
      made.reached = !contexts.empty();
      made.entry = std::ranges::any_of(contexts, [&](auto one) { return solution_.is_entry(one); });
      made.approximated = made.reached && solution_.fallbacks(object.function).any();
    }
    return entry->second = graph_.nodes.add(std::move(made));
  }

  void add_edge(Point site, ObjectId callee, CallKind kind, bool approximated = false) {
    const NodeId from = node(program_.functions[site.function].object);
    const NodeId to = node(callee);
    if (!graph_.nodes[to].defined && solution_.reached(site))
      graph_.nodes[to].reached = true;
    graph_.edges.push_back({from, statement_at(program_, site).position, to, kind, approximated});
  }

  void add_targets(Point site, Callees &found, std::vector<ObjectId> &internal) const {
    const auto set = solution_.pointees(site, statement_at(program_, site).operands.front());
    if (!set)
      return;
    found.approximated |= set->approximated;
    for (const Location &target : set->locations) {
      if (is_internal(program_, target.object))
        internal.push_back(target.object);
      else if (program_.objects[target.object].kind == ObjectKind::Function ||
               target.object == kUnknown)
        found.functions.insert(target.object);
    }
  }

  /// Adds what the synthetic functions in `pending` lead to.
  Callees follow(Callees found, std::vector<ObjectId> pending) const {
    std::set<ObjectId> seen;
    while (!pending.empty()) {
      const ObjectId next = pending.back();
      pending.pop_back();
      if (next && seen.insert(next).second)
        for_each_statement(program_, program_.objects[next].function,
                           [&](Point point, const Statement &statement) {
                             if (statement.op == Op::Call || statement.op == Op::Spawn)
                               add_targets(point, found, pending);
                           });
    }
    return found;
  }

  Callees called_through(ObjectId synthetic) const { return follow({}, {synthetic}); }

  void add_callbacks(Point site, CallKind kind, Callees found, std::vector<ObjectId> internal) {
    found = follow(std::move(found), std::move(internal));
    for (ObjectId id : found.functions)
      add_edge(site, id, kind, found.approximated);
  }

  void add_calls(FunctionId function) {
    const std::set<uint32_t> modelled = library_origins(program_, function);
    for_each_statement(program_, function, [&](Point point, const Statement &statement) {
      const bool call = statement.op == Op::Call;
      const ObjectId callee =
          statement.operands.empty() ? ObjectId() : statement.operands[0].object();
      if (statement.op == Op::Spawn || (call && (modelled.contains(statement.origin) ||
                                                 (callee && is_internal(program_, callee))))) {
        Callees found;
        std::vector<ObjectId> internal;
        add_targets(point, found, internal);
        add_callbacks(point, call ? CallKind::Callback : CallKind::Thread, found, internal);
      } else if (is_library_call(program_, statement) ||
                 (call && callee && program_.objects[callee].kind == ObjectKind::Function)) {
        add_edge(point, callee, CallKind::Direct);
      }
    });
  }

  void add_indirect(const IndirectCall &call) {
    std::vector<ObjectId> modelled;
    for (const CallTarget &target : call.targets) {
      add_edge(call.point, target.function, CallKind::Indirect, call.approximated);
      if (program_.objects[target.function].function && !has_source_body(program_, target.function))
        modelled.push_back(target.function);
    }
    add_callbacks(call.point, CallKind::Callback, {}, modelled);
    if (call.unknown || !call.reached)
      add_edge(call.point, kUnknown, CallKind::Indirect, call.approximated);
    for (ObjectId id : call.escaped)
      add_edge(call.point, id, CallKind::Possible, call.approximated);
  }

  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  CallGraph graph_;
  std::map<std::pair<ObjectId, std::string>, NodeId> nodes_;
};

} // namespace

bool type_fits(const Program &program, TypeId call, TypeId function) {
  if (!call || !function || call == function)
    return true;
  const Type &wanted = program.types[call];
  const Type &actual = program.types[function];
  return values_fit(program, wanted.target, actual.target) &&
         std::ranges::equal(wanted.members, actual.members, [&](const Member &a, const Member &b) {
           return values_fit(program, a.type, b.type);
         });
}

std::vector<IndirectCall> indirect_calls(const Solution &solution, const Names &names) {
  const Program &program = solution.program();
  const Resolver resolver(solution, names);
  std::vector<IndirectCall> calls;
  for (FunctionId function : program.functions.ids()) {
    if (!in_source(program.functions[function]))
      continue;
    const std::set<uint32_t> modelled = library_origins(program, function);
    // The block where a `longjmp` lands repeats its call of `setjmp`.
    std::set<std::pair<uint32_t, Operand>> seen;
    for_each_statement(program, function, [&](Point point, const Statement &statement) {
      if (statement.op != Op::Call || modelled.contains(statement.origin))
        return;
      const Operand callee = statement.operands.front();
      const bool direct =
          callee.object() && program.objects[callee.object()].kind == ObjectKind::Function;
      // Assembly, and whatever else the front end hands to the outside world, has no type.
      if (!direct && (callee.reg() || statement.type) &&
          seen.emplace(statement.origin, callee).second)
        calls.push_back(resolver.resolve(point));
    });
  }
  const auto place = [&](const IndirectCall &call) {
    const Position at = statement_at(program, call.point).position;
    return std::tuple(at.file ? std::string_view(program.files[at.file].path) : "", at);
  };
  std::ranges::stable_sort(calls, {}, place);
  return calls;
}

const char *kind_name(CallKind kind) {
  constexpr std::array kNames = {"direct", "indirect", "possible", "callback", "thread"};
  return kNames.at(static_cast<size_t>(kind));
}

CallGraph call_graph(const Solution &solution, const Names &names) {
  return GraphBuilder(solution, names).build();
}

} // namespace lfcpa
