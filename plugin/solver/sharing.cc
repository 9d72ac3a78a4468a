#include "solver/sharing.h"

#include "ir/graph.h"
#include "solver/heap/lone_blocks.h"

#include <algorithm>

namespace lfcpa {
namespace {

using ContextMarks = Table<ContextId, bool>;

/// Extends `marks` to all that the marked contexts call, or to all that call them.
ContextMarks spread(const ContextGraph &graph, ContextMarks marks, bool to_callees) {
  std::vector<ContextId> pending;
  for (ContextId id : graph.contexts.ids())
    if (marks[id])
      pending.push_back(id);
  while (!pending.empty()) {
    const Context &context = graph.contexts[pending.back()];
    pending.pop_back();
    for (const CallEdge &edge : to_callees ? context.callees : context.callers)
      if (const ContextId next = to_callees ? edge.callee : edge.caller; !marks[next]) {
        marks[next] = true;
        pending.push_back(next);
      }
  }
  return marks;
}

class Classifier {
public:
  Classifier(Domain &domain, const PreAnalysis &pre, const ContextGraph &flat, Sharing &sharing)
      : domain_(domain), program_(domain.program), pre_(pre), flat_(flat), sharing_(sharing) {}

  void run() {
    find_recursion();
    find_exposure();
    find_retained();
    find_concurrent();
    find_early();
    find_one_cells();
  }

private:
  ContextMarks called_from(const std::vector<FunctionId> &roots) const {
    Table<FunctionId, bool> is_root(program_.functions.size());
    for (FunctionId root : roots)
      is_root[root] = true;
    ContextMarks marks;
    for (const Context &context : flat_.contexts)
      marks.push_back(is_root[context.function]);
    return spread(flat_, std::move(marks), true);
  }

  template <class Test>
  LocationSet objects_where(const Test &test) {
    std::vector<LocationSet> found;
    for (ObjectId id : program_.objects.ids())
      if (test(id, program_.objects[id]))
        found.push_back(domain_.sets.of(id));
    return domain_.sets.join(found);
  }

  void find_recursion() {
    Graph graph(flat_.contexts.size());
    ContextMarks recursive(graph.size());
    for (ContextId id : flat_.contexts.ids())
      for (const CallEdge &edge : flat_.contexts[id].callees) {
        graph[id.index].push_back(edge.callee.index);
        recursive[id] = recursive[id] || edge.callee == id;
      }
    const Components components = strong_components(graph);
    for (ContextId id : flat_.contexts.ids()) {
      Sharing::OfFunction &function = sharing_.functions[flat_.contexts[id].function];
      function.component = components.of[id.index];
      function.recursive = recursive[id] || components.members[function.component].size() > 1;
      recursive[id] = function.recursive;
    }
    uint32_t rank = 0;
    for (const auto &members : components.members)
      for (auto member = members.rbegin(); member != members.rend(); ++member)
        sharing_.functions[flat_.contexts[ContextId(*member)].function].rank = rank++;
    const ContextMarks within = spread(flat_, std::move(recursive), true);
    for (ContextId id : flat_.contexts.ids())
      sharing_.functions[flat_.contexts[id].function].within_recursion = within[id];
  }

  void find_exposure() {
    ContextMarks exposes(flat_.contexts.size());
    for (ContextId id : flat_.contexts.ids()) {
      const FunctionId function = flat_.contexts[id].function;
      for (const Block &block : program_.functions[function].blocks) {
        sharing_.exit_matters[kThrows] |= !block.on_throw.empty();
        sharing_.exit_matters[kJumps] |= !block.on_jump.empty();
        for (const Statement &each : block.statements)
          if (each.op == Op::Yield || each.op == Op::Throw || each.op == Op::Jump ||
              (each.op == Op::Call &&
               pre_.calls_outside(each, pre_.value(function, each.operands[0]))))
            exposes[id] = true;
      }
    }
    exposes = spread(flat_, std::move(exposes), false);
    for (ContextId id : flat_.contexts.ids())
      sharing_.functions[flat_.contexts[id].function].exposes = exposes[id];
  }

  void find_retained() {
    if (pre_.entries().empty())
      return;
    const LocationSet roots = objects_where([&](ObjectId id, const Object &object) {
      return object.kind == ObjectKind::Global && !pre_.escaped(id);
    });
    const LocationSet retained = closure(domain_, roots, [&](ObjectId object) {
      return pre_.escaped(object) ? domain_.initial.of(object) : pre_.contents(object);
    });
    domain_.sets.for_each_object(retained,
                                 [&](ObjectId id) { sharing_.objects[id].retained = true; });
  }

  /// The globals that a function names, which is how a thread comes by what it was not given.
  void add_named_globals(FunctionId function, std::vector<LocationSet> &found) {
    for_each_statement(program_, function, [&](Point, const Statement &statement) {
      for (const Operand &operand : statement.operands)
        if (operand.object() && program_.objects[operand.object()].kind == ObjectKind::Global)
          found.push_back(domain_.sets.of(operand.object()));
    });
  }

  void find_concurrent() {
    std::vector<FunctionId> starts = pre_.spawned();
    if (starts.empty())
      return;
    std::vector<LocationSet> roots{
        objects_where([&](ObjectId id, const Object &) { return pre_.escaped(id); })};
    bool exposes = false;
    for (FunctionId id : starts) {
      const Function &function = program_.functions[id];
      exposes = exposes || sharing_.functions[id].exposes;
      for (RegisterId parameter : function.parameters)
        roots.push_back(pre_.value(id, parameter));
      if (function.variadic)
        roots.push_back(pre_.value(id, function.variadic));
    }
    sharing_.jumps_anywhere = exposes && sharing_.exit_matters[kJumps];
    if (exposes)
      starts.insert(starts.end(), pre_.entries().begin(), pre_.entries().end());
    const ContextMarks runs = called_from(starts);
    for (ContextId id : flat_.contexts.ids())
      if (runs[id])
        add_named_globals(flat_.contexts[id].function, roots);
    const LocationSet shared = closure(domain_, domain_.sets.join(roots),
                                       [&](ObjectId object) { return pre_.contents(object); });
    domain_.sets.for_each_object(shared,
                                 [&](ObjectId id) { sharing_.objects[id].concurrent = true; });
  }

  void find_early() {
    const LocationSet visible = objects_where(
        [](ObjectId, const Object &object) { return object.exported || !object.defined; });
    const LocationSet early =
        closure(domain_, visible, [&](ObjectId object) { return domain_.initial.of(object); });
    domain_.sets.for_each_object(early, [&](ObjectId id) {
      const Object &object = program_.objects[id];
      sharing_.objects[id].written_early = object.kind == ObjectKind::Global;
      sharing_.entered_early |= object.kind == ObjectKind::Function && object.function;
    });
  }

  void find_one_cells() {
    const ContextMarks entered = called_from(pre_.entries());
    Table<FunctionId, bool> reentered(program_.functions.size());
    for (ContextId id : flat_.contexts.ids()) {
      const FunctionId function = flat_.contexts[id].function;
      reentered[function] = entered[id] && sharing_.functions[function].exposes;
    }
    for (ObjectId id : program_.objects.ids()) {
      const Object &object = program_.objects[id];
      Sharing::OfObject &own = sharing_.objects[id];
      own.one_cell = object.kind != ObjectKind::Heap && !object.many && !domain_.sets.is_merged(id);
      // Two activations matter only if one can come by the other's address.
      if (object.kind == ObjectKind::Local && object.function && pre_.address_taken(id))
        own.one_cell &= !sharing_.functions[object.function].recursive &&
                        !(own.retained && reentered[object.function]);
      if (object.kind == ObjectKind::Local && own.one_cell)
        own.owner = object.function;
    }
    if (domain_.model.kind() != Model::Paper)
      find_lone_blocks(domain_, pre_, flat_, sharing_);
  }

  Domain &domain_;
  const Program &program_;
  const PreAnalysis &pre_;
  const ContextGraph &flat_;
  Sharing &sharing_;
};

} // namespace

Sharing::Sharing(Domain &domain, const PreAnalysis &pre, const ContextGraph &flat)
    : functions(domain.program.functions.size()), objects(domain.program.objects.size()) {
  Classifier(domain, pre, flat, *this).run();
}

} // namespace lfcpa
