#include "solver/allowances.h"

#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {

Allowances::Allowances(Domain &domain, const PreAnalysis &pre, const Sharing &sharing,
                       const ContextGraph &flat, uint64_t budget)
    : domain_(domain), pre_(pre), sharing_(sharing), flat_(flat), budget_(budget),
      end_(domain.work + budget), spent_(domain.program.functions.size()) {
  components_.resize(flat.contexts.size());
  for (FunctionId function : pre.reachable()) {
    const uint64_t size = size_of(function) + limits::kSizeOfAnyFunction;
    components_[sharing.functions[function].component].size += size;
    total_size_ += size;
  }
}

uint64_t Allowances::size_of(FunctionId function) const {
  return pre_.shape(function).accesses.size();
}

bool Allowances::is_spent(FunctionId function) {
  Trace::Spent &own = spent_[function];
  if (budget_ != 0 && !own.merged) {
    const Sharing::OfFunction &shared = sharing_.functions[function];
    const Component &component = components_[shared.component];
    const double shares = shared.recursive ? limits::kSharesOfRecursion : limits::kSharesOfFunction;
    const double share =
        std::min(shares * static_cast<double>(component.size) / static_cast<double>(total_size_),
                 limits::kLargestShare);
    const uint64_t left = end_ - std::min(end_, domain_.work);
    own.merged = static_cast<double>(component.work) > share * static_cast<double>(left);
  }
  return own.merged;
}

/// For each object, how many statements a new pointee of it can cause to be visited again: those of
/// the heaviest chain of calls down to a function that writes it, recursive components counted
/// whole.
Table<ObjectId, uint64_t> Allowances::spans() {
  LocationSets &sets = domain_.sets;
  const Program &program = domain_.program;
  const auto component = [&](const Context &context) {
    return sharing_.functions[context.function].component;
  };
  std::vector<uint64_t> sizes(flat_.contexts.size());
  std::vector<const Context *> order;
  for (const Context &context : flat_.contexts) {
    sizes[component(context)] += size_of(context.function);
    order.push_back(&context);
  }
  std::ranges::stable_sort(order, std::greater(), [&](const Context *c) { return component(*c); });
  std::vector<uint64_t> above(sizes.size());
  const auto chain = [&](const Context *c) { return above[component(*c)] + sizes[component(*c)]; };
  for (const Context *context : order)
    for (const CallEdge &edge : context->callees)
      if (const uint32_t callee = component(flat_.contexts[edge.callee]);
          callee != component(*context))
        above[callee] = std::max(above[callee], chain(context));

  Table<ObjectId, uint64_t> spans(program.objects.size());
  LocationSet seen = LocationSet::Empty;
  std::ranges::stable_sort(order, std::greater(), chain);
  for (const Context *context : order)
    for_each_statement(program, context->function, [&](Point, const Statement &store) {
      if (store.op != Op::Store || store.size < program.pointer_size)
        return;
      const LocationSet added =
          sets.without(pre_.value(context->function, store.operands[0]), seen);
      seen = sets.join(seen, sets.objects(added));
      sets.for_each_object(added, [&](ObjectId id) {
        spans[id] = chain(context);
        // A local ends with its function, and is nothing to the callers.
        if (const FunctionId owner = sharing_.objects[id].owner)
          spans[id] =
              owner == context->function
                  ? size_of(owner)
                  : spans[id] - std::min(spans[id], above[sharing_.functions[owner].component]);
      });
    });
  return spans;
}

Table<ObjectId, bool> Allowances::objects_given_up() {
  LocationSets &sets = domain_.sets;
  Table<ObjectId, bool> given_up(domain_.program.objects.size());
  if (budget_ == 0)
    return given_up;
  const Table<ObjectId, uint64_t> span = spans();
  std::vector<std::pair<uint64_t, ObjectId>> costs;
  for (ObjectId id : span.ids()) {
    given_up[id] = sets.holds(sets.merged(), id);
    if (given_up[id] || (span[id] == 0 && !domain_.overflowed) || sets.holds(domain_.read_only, id))
      continue;
    const LocationSet held = pre_.contents(id);
    // The later phases could not follow what the pre-analysis cut from such an object's sets.
    given_up[id] = domain_.is_cut(held);
    if (!sharing_.objects[id].concurrent)
      costs.emplace_back(span[id] * sets.object_count(sets.without(held, domain_.no_address)), id);
  }
  std::ranges::sort(costs);
  uint64_t total = 0;
  for (const auto &[cost, id] : costs) {
    total += cost;
    given_up[id] = given_up[id] || total / limits::kBudgetsForObjects > budget_;
  }
  return given_up;
}

} // namespace lfcpa
