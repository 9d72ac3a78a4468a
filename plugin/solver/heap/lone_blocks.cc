#include "solver/heap/lone_blocks.h"

#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {
namespace {

class Finder {
public:
  Finder(Domain &domain, const PreAnalysis &pre, const ContextGraph &flat, Sharing &sharing)
      : domain_(domain), sets_(domain.sets), program_(domain.program), pre_(pre), flat_(flat),
        sharing_(sharing), loops_(flat.contexts.size()), once_(flat.contexts.size()),
        interfaces_(flat.contexts.size()) {}

  void run() {
    find_functions_run_once();
    for (const auto &[object, sites] : allocations()) {
      Sharing::OfObject &own = sharing_.objects[object];
      if (sites.size() != 1 || own.concurrent || sets_.is_merged(object))
        continue;
      const auto [context, block] = sites.front();
      if (in_loop(context, block))
        continue;
      own.owner = owner(object, context);
      own.one_cell = own.owner || once_[context];
    }
  }

private:
  std::map<ObjectId, std::vector<std::pair<ContextId, BlockId>>> allocations() const {
    std::map<ObjectId, std::vector<std::pair<ContextId, BlockId>>> all;
    for (ContextId id : flat_.contexts.ids())
      for_each_statement(
          program_, flat_.contexts[id].function, [&](Point at, const Statement &each) {
            if (each.op == Op::Allocate && program_.objects[each.operands[0].object()].one_block)
              all[each.operands[0].object()].emplace_back(id, at.block);
          });
    return all;
  }

  bool in_loop(ContextId context, BlockId block) {
    std::vector<bool> &loops = loops_[context];
    if (loops.empty()) {
      const Graph graph = control_flow(program_.functions[flat_.contexts[context].function]);
      const Components components = strong_components(graph);
      for (uint32_t node = 0; node < graph.size(); ++node)
        loops.push_back(components.members[components.of[node]].size() > 1 ||
                        std::ranges::count(graph[node], node) != 0);
    }
    return loops[block.index];
  }

  /// The function that calls this one at most once each time that it runs, if no other does.
  ContextId only_caller(ContextId id) {
    const Context &context = flat_.contexts[id];
    if (context.is_entry() || context.callers.size() != 1 ||
        sharing_.functions[context.function].recursive)
      return {};
    const CallEdge &edge = context.callers.front();
    return in_loop(edge.caller, edge.call.block) ? ContextId() : edge.caller;
  }

  void find_functions_run_once() {
    std::vector<ContextId> pending;
    for (ContextId id : flat_.contexts.ids())
      if (flat_.contexts[id].function == program_.start && flat_.contexts[id].callers.empty())
        pending.push_back(id);
    while (!pending.empty()) {
      const ContextId id = pending.back();
      pending.pop_back();
      once_[id] = true;
      for (const CallEdge &edge : flat_.contexts[id].callees)
        if (only_caller(edge.callee))
          pending.push_back(edge.callee);
    }
  }

  /// All that globals and outside code lead to.
  LocationSet lasting() {
    if (!lasting_) {
      std::vector<LocationSet> roots;
      for (ObjectId id : program_.objects.ids())
        if (program_.objects[id].kind == ObjectKind::Global || pre_.exposed(id))
          roots.push_back(sets_.of(id));
      lasting_ =
          closure(domain_, sets_.join(roots), [&](ObjectId id) { return pre_.contents(id); });
    }
    return *lasting_;
  }

  /// What else a function's arguments and results lead to. No value if that is too much to follow.
  std::optional<LocationSet> interface(ContextId context) {
    auto &known = interfaces_[context];
    if (known)
      return *known;
    const FunctionId id = flat_.contexts[context].function;
    const Function &function = program_.functions[id];
    std::vector<LocationSet> roots;
    const auto add = [&](const Operand &operand) {
      roots.push_back(domain_.seen(pre_.value(id, operand), kAnyPlane));
    };
    for (RegisterId parameter : function.parameters)
      add(Operand::of(parameter));
    if (function.variadic)
      add(Operand::of(function.variadic));
    for (const Block &block : function.blocks)
      if (!block.statements.empty() && block.statements.back().op == Op::Return)
        std::ranges::for_each(block.statements.back().operands, add);
    uint32_t followed = 0;
    const LocationSet all =
        closure(domain_, sets_.without(sets_.join(roots), lasting()), [&](ObjectId object) {
          return ++followed > limits::kObjectsAroundOwner
                     ? LocationSet::Empty
                     : sets_.without(pre_.contents(object), lasting());
        });
    return known.emplace(followed > limits::kObjectsAroundOwner ? std::nullopt
                                                                : std::optional(all));
  }

  FunctionId owner(ObjectId object, ContextId context) {
    if (domain_.overflowed || sets_.holds(lasting(), object))
      return {};
    for (int calls = 0; context && calls <= limits::kCallsToOwner; ++calls) {
      const FunctionId function = flat_.contexts[context].function;
      if (sharing_.functions[function].recursive)
        break;
      if (const auto around = interface(context); around && !sets_.holds(*around, object))
        return function;
      context = only_caller(context);
    }
    return {};
  }

  Domain &domain_;
  LocationSets &sets_;
  const Program &program_;
  const PreAnalysis &pre_;
  const ContextGraph &flat_;
  Sharing &sharing_;
  Table<ContextId, std::vector<bool>> loops_;
  Table<ContextId, bool> once_;
  std::optional<LocationSet> lasting_;
  Table<ContextId, std::optional<std::optional<LocationSet>>> interfaces_;
};

} // namespace

void find_lone_blocks(Domain &domain, const PreAnalysis &pre, const ContextGraph &flat,
                      Sharing &sharing) {
  Finder(domain, pre, flat, sharing).run();
}

} // namespace lfcpa
