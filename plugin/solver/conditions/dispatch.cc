#include "solver/conditions/dispatch.h"

#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// Enough for a vtable, or a table of operations behind two pointers.
constexpr size_t kStepsToCallee = 6;

/// The statement that takes one operand to a register by a load or by a constant step.
std::optional<Point> step_to(const Program &program, const PreAnalysis &pre, Point call,
                             const Operand &operand) {
  const std::optional<Point> at = pre.shape(call.function).definition(call.function, operand);
  if (!at)
    return at;
  const Statement &step = statement_at(program, *at);
  const bool steps = step.op == Op::Load || step.op == Op::Offset || step.op == Op::Assign;
  return steps && step.operands.size() == 1 ? at : std::nullopt;
}

bool loads_vtable(const Program &program, const Statement &load) {
  const std::vector<Part> parts =
      parts_at(program, load.within, load.step.by.first - load.step.arithmetic);
  return parts.size() > 1 &&
         std::ranges::any_of(
             program.types[parts[parts.size() - 2].type].members, [&](const Member &member) {
               return member.type == parts.back().type && member.name.starts_with("_vptr");
             });
}

/// The lane of `this` in a call of a method. A result that is built in place comes before it.
size_t lane_of_this(const Program &program, const Statement &call) {
  const TypeId result = call.type ? program.types[call.type].target : TypeId();
  return is_kind(program, result, TypeKind::Struct) && call.results.empty() ? 1 : 0;
}

} // namespace

std::unique_ptr<Dispatch> Dispatch::of(Domain &domain, const PreAnalysis &pre,
                                       const Repeats &repeats, Point call) {
  const Program &program = domain.program;
  const Statement &statement = statement_at(program, call);
  if (statement.view != View::Typed || !statement.operands[0].reg() || domain.overflowed ||
      domain.model.kind() == Model::Paper)
    return nullptr;
  const auto &registers = program.functions[call.function].registers;
  // For `all[i]->f ()`, GCC loads `all[i]` once for the vtable and once more for `this`.
  const auto is_same = [&](const Operand &a, const Operand &b, bool is_this) {
    return a.reg() && b.reg() &&
           (repeats.first(a.reg()) == repeats.first(b.reg()) ||
            (is_this && registers[a.reg()].type == registers[b.reg()].type));
  };
  const auto is_within = [&](const Operand &argument, const Operand &object, bool is_this) {
    const auto member = step_to(program, pre, call, argument);
    return member && statement_at(program, *member).op == Op::Offset
               ? is_same(statement_at(program, *member).operands[0], object, is_this) ||
                     is_same(argument, object, false)
               : is_same(argument, object, is_this);
  };
  std::unique_ptr<Dispatch> dispatch(new Dispatch(domain, pre, call.function));
  for (Operand at = statement.operands[0]; dispatch->way_.size() < kStepsToCallee;) {
    const auto step = step_to(program, pre, call, at);
    if (!step)
      break;
    dispatch->way_.insert(dispatch->way_.begin(), *step);
    const Statement &load = statement_at(program, *step);
    dispatch->object = at = load.operands[0];
    if (load.op != Op::Load)
      continue;
    const bool is_virtual = load.within && loads_vtable(program, load);
    for (size_t &lane = dispatch->lane = 0; lane + 1 < statement.operands.size(); ++lane)
      if (is_within(statement.operands[lane + 1], at,
                    is_virtual && lane == lane_of_this(program, statement)))
        return dispatch;
  }
  return nullptr;
}

/// By the pre-analysis, since memory can change between the loads and the call.
LocationSet Dispatch::callees(const Location &location) {
  LocationSets &sets = domain_.sets;
  const auto [entry, added] = callees_.try_emplace(location, sets.of(location));
  LocationSet &set = entry->second;
  for (size_t index = 0; added && index < way_.size(); ++index) {
    const Statement &statement = statement_at(domain_.program, way_[index]);
    const AccessId id = pre_.shape(function_).access(way_[index].block, way_[index].index);
    if (statement.op != Op::Load) {
      set = domain_.compute(domain_.program.functions[function_], statement, id, {&set, 1});
      continue;
    }
    const Access access = sets.access(id);
    LocationSet found = domain_.loaded_from_special(set, id);
    sets.for_each(domain_.loaded_through(set, id), [&](const Location &each) {
      domain_.lval(each, access, [&](const Footprint &footprint) {
        found = sets.join(found, pre_.contents(footprint.region));
      });
    });
    set = found;
  }
  return set;
}

LocationSet Dispatch::argument_for(ObjectId target, LocationSet objects, LocationSet argument) {
  LocationSets &sets = domain_.sets;
  const auto [entry, added] = left_out_.try_emplace({target, objects});
  if (added) {
    std::vector<LocationSet> leading{domain_.approximated};
    sets.for_each(objects, [&](const Location &each) {
      domain_.spend(1);
      if (const LocationSet found = callees(each);
          sets.holds(found, target) || sets.holds(found, kUnknown))
        leading.push_back(sets.of(each.object));
    });
    entry->second = sets.without(objects, sets.join(leading));
  }
  return sets.without(argument, entry->second);
}

} // namespace lfcpa
