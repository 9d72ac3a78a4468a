#include "ir/library/paths.h"

#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

using Kind = Term::Kind;

/// The type of the pointer that starts at an offset of a struct; else none.
TypeId pointer_at(const Program &program, TypeId record, int64_t offset) {
  const int64_t size = size_of(program, record);
  if (!is_kind(program, record, TypeKind::Struct) || size >= kEndless || offset < 0 ||
      offset >= size)
    return {};
  const Part last = parts_at(program, record, offset).back();
  return last.start == offset && is_kind(program, last.type, TypeKind::Pointer) ? last.type
                                                                                : TypeId();
}

TypeId pointee_of_argument(const Program &program, const Site &site, int64_t lane) {
  const Object &callee = program.objects[site.callee];
  if (!is_kind(program, callee.type, TypeKind::Function) || !callee.symbol.starts_with("_Z"))
    return {};
  const Type &prototype = program.types[callee.type];
  const auto is_one_lane = [&](const Member &parameter) {
    return !is_kind(program, parameter.type, TypeKind::Struct) &&
           size_of(program, parameter.type) <= program.pointer_size;
  };
  const auto &parameters = prototype.members;
  const int64_t simple = std::ranges::find_if_not(parameters, is_one_lane) - parameters.begin();
  // Only the number of arguments shows whether the result's address comes first.
  if (is_kind(program, prototype.target, TypeKind::Struct)) {
    if (simple != std::ssize(parameters) || site.open_ended)
      return {};
    if (site.arguments.size() > parameters.size() && lane-- == 0)
      return prototype.target;
  }
  return lane >= 0 && lane < simple ? target_type(program, parameters[lane].type) : TypeId();
}

/// What the variable was last given, before `use`.
const Term *value_of(const Actions &model, const Term &use) {
  const Term *value = nullptr;
  for (auto action = model.begin(); action + 1 < model.end() && action[1].start <= use.start;
       ++action)
    if (action->kind == Kind::Set && action->terms[0].is(use.name))
      value = &action->terms[1];
  return value;
}

} // namespace

void set_path(const Program &program, Statement &access, TypeId record) {
  if (const TypeId pointer = pointer_at(program, record, access.step.by.first);
      pointer && access.step.by.spread == Spread::Bounded) {
    access.within = record;
    access.type = pointer;
  }
}

TypeId pointee_of(const Program &program, const Site &site, const Actions &model,
                  const Term &term) {
  const auto of = [&](const Term &part) { return pointee_of(program, site, model, part); };
  if (term.kind == Kind::Argument)
    return pointee_of_argument(program, site, term.number);
  if (term.kind == Kind::Word)
    return target_type(program,
                       pointer_at(program, of(term.terms[0]), term.number * program.pointer_size));
  if (term.kind == Kind::Either) {
    const TypeId first = of(term.terms[0]);
    const auto agrees = [&](const Term &other) { return other.is("null") || of(other) == first; };
    return std::ranges::all_of(term.terms, agrees) ? first : TypeId();
  }
  if (term.is("walk") && !term.terms.empty())
    return of(term.terms[0]);
  const Term *value =
      term.kind == Kind::Name && term.terms.empty() ? value_of(model, term) : nullptr;
  return value != nullptr ? of(*value) : TypeId();
}

} // namespace lfcpa
