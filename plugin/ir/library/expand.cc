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

bool is_in_char_traits(const Object &function) {
  return function.symbol.starts_with("_ZNSt11char_traitsI") ||
         function.symbol.starts_with("_ZN9__gnu_cxx11char_traitsI");
}

bool fact_holds(const Term &fact, FunctionId caller, const Runtime &runtime) {
  const Program &program = runtime.program();
  const bool trusted = caller ? program.functions[caller].trusts_types : program.trusts_types;
  if (fact.is("in_char_traits"))
    return trusted && caller &&
           is_in_char_traits(program.objects[program.functions[caller].object]);
  return fact.is("trusted") ? trusted : runtime.streams().standard();
}

bool argument_passes(const Term &when, const Operands &arguments) {
  const int64_t index = when.terms.at(0).number;
  const Operand argument = *(index + (index < 0 ? arguments.end() : arguments.begin()));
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

bool conditions_hold(const Actions &model, const Operands &arguments, FunctionId caller,
                     const Runtime &runtime) {
  return std::ranges::all_of(model, [&](const Term &action) {
    if (!action.is("when"))
      return true;
    return action.terms.size() == 1 ? fact_holds(action.terms[0], caller, runtime)
                                    : caller && argument_passes(action, arguments);
  });
}

bool applies(const Actions &model, const Site &site, const Emitter &out, const Runtime &runtime) {
  if (site.arguments.size() < arguments_named(model))
    return false;
  const Program &program = out.program();
  const TypeId prototype = program.objects[site.callee].type;
  if (is_kind(program, prototype, TypeKind::Function) &&
      is_kind(program, program.types[prototype].target, TypeKind::Pointer) &&
      !site.results.empty() && std::ranges::none_of(model, sets_result))
    return false;
  return conditions_hold(model, site.arguments, out.function(), runtime);
}

void expand(const Actions &model, const Site &site, Emitter &out, Runtime &runtime) {
  Expander(model, site, out, runtime).run();
}

} // namespace lfcpa
