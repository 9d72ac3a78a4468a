#include "ir/library/expand.h"

#include "ir/library/accesses.h"
#include "ir/library/expander.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

using Kind = Term::Kind;

bool sets_result(const Term &action) {
  return action.kind == Kind::Set && action.terms[0].is("result");
}

bool holds(const Term &when, const Site &site, const Emitter &out) {
  const Term &subject = when.terms.at(0);
  if (subject.is("trusted"))
    return out.trusts_types();
  if (site.open_ended)
    return false;
  const Operand argument =
      *(subject.number + (subject.number < 0 ? site.arguments.end() : site.arguments.begin()));
  const Term &what = when.terms.at(1);
  const bool constant = argument.kind == Operand::Kind::Integer;
  const auto matches = [&](const Term &number) {
    return constant && static_cast<int32_t>(argument.value) == static_cast<int32_t>(number.number);
  };
  if (what.kind == Kind::Integer)
    return matches(what);
  if (what.kind == Kind::Either)
    return std::ranges::any_of(what.terms, matches);
  if (what.is("without"))
    return constant && (argument.value & what.terms.at(0).number) == 0;
  return what.is("null") ? is_null(argument) : is_object_address(argument);
}

} // namespace

size_t arguments_named(const Actions &model) {
  size_t count = 0;
  for (const Term &term : model) {
    count = std::max(count, arguments_named(term.terms));
    if (term.kind == Kind::Argument)
      count =
          std::max(count, static_cast<size_t>(term.number < 0 ? -term.number : term.number + 1));
  }
  return count;
}

bool conditions_hold(const Actions &model, const Site &site, const Emitter &out) {
  return std::ranges::all_of(
      model, [&](const Term &action) { return !action.is("when") || holds(action, site, out); });
}

bool applies(const Actions &model, const Site &site, const Emitter &out) {
  if (site.arguments.size() < arguments_named(model))
    return false;
  const Program &program = out.program();
  const TypeId prototype = program.objects[site.callee].type;
  if (is_kind(program, prototype, TypeKind::Function) &&
      is_kind(program, program.types[prototype].target, TypeKind::Pointer) &&
      !site.results.empty() && std::ranges::none_of(model, sets_result))
    return false;
  return conditions_hold(model, site, out);
}

void expand(const Actions &model, const Site &site, Emitter &out, Runtime &runtime) {
  Expander(model, site, out, runtime).run();
}

} // namespace lfcpa
