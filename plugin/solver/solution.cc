// The questions about sets and contexts.
#include "solver/solution_data.h"

#include "ir/library.h"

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
                           data.pre.exposed(object) || is_library_memory(program.objects[object]));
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

LocationSet shifted(LocationSets &sets, LocationSet set, const Step &step) {
  return step == Step{} ? set : sets.shift(sets.bare(set), sets.intern(Access{step}));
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
                 (domain.overflowed && sets.holds(set, kUnknown));
  set = sets.without_planes(domain.seen(set, kAnyPlane));
  approximated = approximated || sets.only(set, sets.merged()) != LocationSet::Empty;
  set = sets.holds(set, kAnywhere) ? sets.of(kAnywhere) : sets.without(set, domain.approximated);
  const bool number = sets.holds(set, kNumber);
  if (sets.holds(set, kNull))
    set = sets.join(sets.without(set, domain.null), domain.null);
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

LocationSet Solution::Data::value_at(const Context &context, Point at, const Operand &operand) {
  const auto value = [&](const Operand &each) { return value_in(pre, context, each); };
  if (!at.block)
    return value(operand);
  const Guards &guards = conditions.of(context.function);
  return conditions.narrow(value(operand), guards, guards.at(at.block, at.index, operand), value);
}

std::span<const ContextId> Solution::Data::select(FunctionId function,
                                                  const ContextId &context) const {
  return context ? std::span(&context, 1) : std::span(by_function[function]);
}

LocationSet Solution::Data::filter(FunctionId function, Point at, Operand pointer,
                                   LocationSet set) {
  set = domain.sets.unmerged(set);
  if (!at.block || !pre.reaches(function))
    return set;
  const auto &statements = domain.program.functions[function].blocks[at.block].statements;
  if (at.index >= statements.size())
    return set;
  const Statement &statement = statements[at.index];
  if (statement.view == View::Untyped || computes(statement.op) || statement.op == Op::Escape ||
      statement.operands[0] != pointer)
    return set;
  return statement.op == Op::Call
             ? pre.callable(statement, set)
             : domain.filter(set, pre.shape(function).access(at.block, at.index));
}

Solution::Solution(std::unique_ptr<Data> data) : data_(std::move(data)) {}
Solution::Solution(Solution &&) noexcept = default;
Solution &Solution::operator=(Solution &&) noexcept = default;
Solution::~Solution() = default;

const Program &Solution::program() const { return data_->domain.program; }
Model Solution::model() const { return data_->options.model; }
SolverCounts Solution::counts() const { return data_->counts; }
const Trace &Solution::trace() const { return data_->trace; }
bool Solution::escaped(ObjectId object) const { return data_->pre.exposed(object); }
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
  return data_->graph.contexts[context].callers;
}

std::span<const CallEdge> Solution::callees(ContextId context) const {
  return data_->graph.contexts[context].callees;
}

Fallbacks Solution::fallbacks(FunctionId function) const {
  Fallbacks all;
  for (ContextId id : contexts(function)) {
    const Context &context = data_->graph.contexts[id];
    all.merged_contexts |= context.fallbacks.merged_contexts;
    all.flow_insensitive_memory |= context.fallbacks.flow_insensitive_memory;
    all.pre_analysis |= context.fallbacks.pre_analysis;
    all.after_approximation |= context.fallbacks.after_approximation;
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
                    data_->filter(each.function, at, pointer, data_->value_at(each, at, pointer)));
    approximated |= each.plan == nullptr && pointer.reg();
  }
  if (any_dead && !any_live)
    return std::nullopt;
  return data_->publish(shifted(sets, all, step), approximated);
}

std::optional<Pointees> Solution::pointees(FunctionId function, RegisterId reg,
                                           ContextId context) const {
  return pointees(Point{function}, Operand::of(reg), {}, context);
}

Pointees Solution::pre_analysis(Point at, Operand pointer, const Step &step) const {
  LocationSets &sets = data_->domain.sets;
  LocationSet all = LocationSet::Empty;
  const auto add = [&](FunctionId function) {
    all = sets.join(all, data_->filter(function, at, pointer, data_->pre.value(function, pointer)));
  };
  if (data_->pre.reaches(at.function))
    add(at.function);
  std::ranges::for_each(data_->copies[at.function], add);
  return data_->publish(shifted(sets, all, step));
}

Pointees Solution::pre_analysis(FunctionId function, Operand pointer, const Step &step) const {
  return pre_analysis(Point{function}, pointer, step);
}

Pointees Solution::contents(const Region &region) const {
  Domain &domain = data_->domain;
  const Access access{.size = region.size};
  const bool merged = domain.sets.is_merged(region.location.object);
  const auto footprint = domain.model.touch(
      merged ? Location{domain.sets.stand_in(region.location.object), Offsets::every(1)}
             : region.location,
      access);
  const bool real = footprint && footprint->region.location.object != kAnywhere;
  return data_->publish(real ? domain.sets.unmerged(data_->pre.contents(footprint->region))
                             : domain.loaded_from_special(domain.sets.of(region.location),
                                                          domain.sets.intern(access)));
}

std::optional<AliasResult> Solution::alias(Point at, Operand a, Operand b,
                                           ContextId context) const {
  Domain &domain = data_->domain;
  std::optional<AliasResult> all;
  for (ContextId id : data_->select(at.function, context)) {
    const Context &each = data_->graph.contexts[id];
    if (!each.reached(at.block, at.index))
      continue;
    if (!data_->value(each, a) || !data_->value(each, b))
      return std::nullopt;
    const LocationSet left = data_->value_at(each, at, a);
    const LocationSet right = data_->value_at(each, at, b);
    const auto address = [&](LocationSet set) {
      return domain.sets.without_planes(domain.sets.without(set, domain.approximated));
    };
    const LocationSet known = address(left);
    AliasResult result = AliasResult::No;
    if (share_address(*data_, domain.targets(left), domain.targets(right))) {
      const bool same = a == b || (known == address(right) && is_one_address(*data_, known));
      result = same ? AliasResult::Must : AliasResult::May;
    }
    all = all.value_or(result) == result ? result : AliasResult::May;
  }
  return all.value_or(AliasResult::No);
}

} // namespace lfcpa
