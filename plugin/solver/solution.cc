// The questions about sets and contexts.
#include "solver/solution_data.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// Whether two sets of real targets can hold one address.
bool share_address(Solution::Data &data, LocationSet a, LocationSet b) {
  LocationSets &sets = data.domain.sets;
  const Program &program = data.domain.program;
  if (a == LocationSet::Empty || b == LocationSet::Empty)
    return false;
  if (sets.holds(a, kAnywhere) || sets.holds(b, kAnywhere))
    return true;
  bool found = false;
  std::array<bool, 2> has_string{};
  for (size_t side = 0; side < 2; ++side) {
    const LocationSet other = side == 0 ? b : a;
    const bool outside = sets.holds(other, kUnknown) || sets.holds(other, kNumber);
    sets.for_each_object(side == 0 ? a : b, [&](ObjectId object) {
      const ObjectKind kind = program.objects[object].kind;
      has_string[side] |= kind == ObjectKind::String;
      found |= outside && (kind == ObjectKind::Special || kind == ObjectKind::String ||
                           data.pre.escaped(object));
    });
  }
  // The compiler and the linker merge equal literals, and their tails.
  if (found || (has_string[0] && has_string[1] && sets.objects(a) != sets.objects(b)))
    return true;
  sets.for_each(sets.only(a, b), [&](const Location &left) {
    sets.for_each(sets.only(b, sets.of(left.object)), [&](const Location &right) {
      found |= overlaps(left.offsets, 1, right.offsets, 1);
    });
  });
  return found;
}

/// Whether a set stands for one address at run time.
bool is_one_address(Solution::Data &data, LocationSet set) {
  bool one = data.domain.sets.is_one_location(set);
  if (one)
    data.domain.sets.for_each(set, [&](const Location &location) {
      one = location.offsets.exact() && location.object.index >= kSpecialObjects &&
            data.sharing.objects[location.object].one_cell;
    });
  return one;
}

} // namespace

bool Pointees::holds(ObjectId object) const {
  const auto found =
      std::partition_point(locations.begin(), locations.end(),
                           [&](const Location &each) { return each.object < object; });
  return found != locations.end() && found->object == object;
}

Pointees Solution::Data::publish(LocationSet set, bool approximated) {
  LocationSets &sets = domain.sets;
  approximated = approximated || sets.holds(set, kApproximated) ||
                 (pre.overflowed() && sets.holds(set, kUnknown));
  set = sets.holds(set, kAnywhere) ? sets.of(kAnywhere) : sets.without(set, domain.approximated);
  const bool number = sets.holds(set, kNumber);
  const auto [entry, added] = published.try_emplace(set);
  if (added) {
    const LocationSet shown = domain.as_pointers(set);
    std::vector<Location> &locations = entry->second;
    locations.reserve(sets.object_count(shown));
    sets.for_each(shown, [&](const Location &location) { locations.push_back(location); });
  }
  return {entry->second, approximated, number, Held{set, approximated}.pack()};
}

std::optional<LocationSet> Solution::Data::value(const Context &context,
                                                 const Operand &operand) const {
  const RegisterId reg = operand.reg();
  if (reg && context.plan != nullptr && !context.plan->computes(reg) &&
      !pre.is_fixed(context.function, reg))
    return std::nullopt;
  return value_in(pre, context, operand);
}

std::span<const ContextId> Solution::Data::select(FunctionId function,
                                                  const ContextId &context) const {
  return context ? std::span(&context, 1) : std::span(by_function[function]);
}

const ListedCalls &Solution::Data::calls() {
  if (!listed_calls)
    listed_calls.emplace(domain.program, pre, graph);
  return *listed_calls;
}

Solution::Solution(std::unique_ptr<Data> data) : data_(std::move(data)) {}
Solution::Solution(Solution &&) noexcept = default;
Solution &Solution::operator=(Solution &&) noexcept = default;
Solution::~Solution() = default;

const Program &Solution::program() const { return data_->domain.program; }
Model Solution::model() const { return data_->options.model; }
SolverCounts Solution::counts() const { return data_->counts; }
bool Solution::escaped(ObjectId object) const { return data_->pre.escaped(object); }
bool Solution::one_cell(ObjectId object) const { return data_->sharing.objects[object].one_cell; }

std::span<const ContextId> Solution::contexts(FunctionId function) const {
  return data_->by_function[function];
}

FunctionId Solution::function_of(ContextId context) const {
  return data_->graph.contexts[context].function;
}

bool Solution::is_entry(ContextId context) const {
  return data_->graph.contexts[context].is_entry();
}

std::span<const CallEdge> Solution::callers(ContextId context) const {
  return data_->unfolded ? data_->calls().callers[context] : data_->graph.contexts[context].callers;
}

std::span<const CallEdge> Solution::callees(ContextId context) const {
  return data_->unfolded ? data_->calls().callees[context] : data_->graph.contexts[context].callees;
}

Fallbacks Solution::fallbacks(FunctionId function) const {
  Fallbacks all;
  FunctionId examined;
  for (ContextId id : contexts(function)) {
    const Context &context = data_->graph.contexts[id];
    all.merged_contexts |= context.fallbacks.merged_contexts;
    all.flow_insensitive_memory |= context.fallbacks.flow_insensitive_memory;
    all.pre_analysis |= context.fallbacks.pre_analysis;
    if (data_->pre.overflowed() && std::exchange(examined, context.function) != context.function)
      for (RegisterId reg : program().functions[examined].registers.ids())
        all.pre_analysis |=
            data_->domain.sets.holds(data_->pre.value(examined, reg), kApproximated);
  }
  return all;
}

bool Solution::reached(Point at, ContextId context) const {
  const auto selected = data_->select(at.function, context);
  return std::any_of(selected.begin(), selected.end(), [&](ContextId id) {
    return data_->graph.contexts[id].reached(at.block, at.index);
  });
}

std::optional<Pointees> Solution::pointees(Point at, Operand pointer, const Step &step,
                                           ContextId context) const {
  LocationSets &sets = data_->domain.sets;
  LocationSet all = LocationSet::Empty;
  bool approximated = false;
  bool any_live = false;
  bool any_dead = false;
  for (ContextId id : data_->select(at.function, context)) {
    const Context &each = data_->graph.contexts[id];
    if (at.block && !each.reached(at.block, at.index))
      continue;
    // A pointer can be live in one copy of a wrapper and dead in another.
    (data_->value(each, pointer) ? any_live : any_dead) = true;
    all = sets.join(all,
                    data_->pre.unfold(each.function, pointer, value_in(data_->pre, each, pointer)));
    approximated |= each.plan == nullptr && pointer.reg();
  }
  if (any_dead && !any_live)
    return std::nullopt;
  return data_->publish(step == Step{} ? all : sets.shift(all, sets.intern(Access{step})),
                        approximated);
}

std::optional<Pointees> Solution::pointees(FunctionId function, RegisterId reg,
                                           ContextId context) const {
  return pointees(Point{function}, Operand::of(reg), {}, context);
}

Pointees Solution::pre_analysis(FunctionId function, Operand pointer, const Step &step) const {
  LocationSets &sets = data_->domain.sets;
  const PreAnalysis &whole = data_->pre.whole();
  LocationSet all = LocationSet::Empty;
  if (whole.reaches(function))
    all = whole.value(function, pointer);
  for (FunctionId copy : data_->copies[function])
    all = sets.join(all, whole.value(copy, pointer));
  return data_->publish(step == Step{} ? all : sets.shift(all, sets.intern(Access{step})));
}

Pointees Solution::contents(const Region &region) const {
  const auto footprint = data_->domain.model.touch(region.location, {.size = region.size});
  const bool real = footprint && footprint->region.location.object != kAnywhere;
  return data_->publish(
      real ? data_->pre.whole().contents(footprint->region)
           : data_->domain.loaded_from_special(data_->domain.sets.of(region.location)));
}

std::optional<AliasResult> Solution::alias(Point at, Operand a, Operand b,
                                           ContextId context) const {
  Domain &domain = data_->domain;
  std::optional<AliasResult> all;
  for (ContextId id : data_->select(at.function, context)) {
    const Context &each = data_->graph.contexts[id];
    if (!each.reached(at.block, at.index))
      continue;
    const auto left = data_->value(each, a);
    const auto right = data_->value(each, b);
    if (!left || !right)
      return std::nullopt;
    const LocationSet known = domain.sets.without(*left, domain.approximated);
    AliasResult result = AliasResult::No;
    if (share_address(*data_, domain.targets(*left), domain.targets(*right))) {
      const bool same = a == b || (known == domain.sets.without(*right, domain.approximated) &&
                                   is_one_address(*data_, known));
      result = same ? AliasResult::Must : AliasResult::May;
    }
    all = all.value_or(result) == result ? result : AliasResult::May;
  }
  return all.value_or(AliasResult::No);
}

} // namespace lfcpa
