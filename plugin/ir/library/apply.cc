#include "ir/library/apply.h"

#include "ir/library/catalog.h"
#include "ir/library/expand.h"
#include "ir/library/prototypes.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>

namespace lfcpa {
namespace {

/// The alternatives for each function object; empty where it has a body or no model.
using Models = Table<ObjectId, std::vector<Actions>>;

/// The user's alternatives come first, and so replace the library's where they apply.
std::vector<Actions> models_of(const Program &program, const Object &function,
                               const UserModels &user) {
  std::vector<Actions> models;
  for (const UserModel &model : user.all())
    if (std::ranges::any_of(model.names, [&](auto &name) { return is_named(function, name); }))
      models.push_back(model.actions);
  if (agrees_with_library(program, symbol_of(function), function.type))
    for (const ModelRow *row : find_models(symbol_of(function)))
      models.push_back(parse_actions(row->actions));
  if (models.empty() && function.purity != Purity::Unknown)
    models.push_back(parse_actions(model_by_purity(function.purity)));
  return models;
}

Models find_all(const Program &program, const UserModels &user) {
  Models models(program.objects.size());
  for (ObjectId id : program.objects.ids())
    if (const Object &object = program.objects[id];
        object.kind == ObjectKind::Function && !object.function && !object.alias_of)
      models[id] = models_of(program, object, user);
  return models;
}

using Constants = boost::unordered_flat_map<RegisterId, Operand>;

/// Before GCC optimizes, `size_t n = sizeof x; memset (&x, 0, n)` has its size in a register.
Constants constants_of(const Program &program, const Function &function) {
  Constants found;
  each_statement(function, [&](const Statement &assign) {
    if (assign.op != Op::Assign || assign.operands.size() != 1)
      return;
    const auto size = [&](RegisterId reg) {
      return size_of(program, function.registers[reg].type);
    };
    const RegisterId result = assign.results[0];
    Operand value = assign.operands[0];
    // A conversion is an `Assign` too, and can cut the value.
    if (const auto known = found.find(value.reg());
        known != found.end() && size(value.reg()) == size(result))
      value = known->second;
    // The front end assigns 1 for any number that it does not follow, such as `p - q`.
    if (value.kind == Operand::Kind::Integer && value.value > 1 &&
        is_kind(program, function.registers[result].type, TypeKind::Integer))
      found.emplace(result, value);
  });
  return found;
}

bool expand_call(const Statement &call, const Models &models, const Constants &constants,
                 Emitter &out, Runtime &runtime) {
  const ObjectId callee = call.op == Op::Call ? call.operands[0].object() : ObjectId();
  if (!callee || models[callee].empty())
    return false;
  Site site{callee, {call.operands.begin() + 1, call.operands.end()}, call.results, call.nothrow};
  for (Operand &argument : site.arguments)
    if (const auto known = constants.find(argument.reg()); known != constants.end())
      argument = known->second;
  for (const Actions &model : models[callee])
    if (applies(model, site, out, runtime)) {
      out.add(Op::Use, call.operands).type = call.type;
      expand(model, site, out, runtime);
      return true;
    }
  return false;
}

/// Takes the first alternative that holds for any arguments. False if there is none.
bool add_body(Program &program, ObjectId callee, const std::vector<Actions> &models,
              Runtime &runtime) {
  const auto found = std::ranges::find_if(
      models, [&](const Actions &each) { return conditions_hold(each, {}, {}, runtime); });
  if (found == models.end())
    return false;
  const Actions &model = *found;
  const FunctionId function = add_synthetic_body(program, callee);
  Emitter out(program, function, program.objects[callee].position);
  size_t count = arguments_named(model);
  TypeId result;
  if (const TypeId type = program.objects[callee].type;
      is_kind(program, type, TypeKind::Function)) {
    count = std::max(count, program.types[type].members.size());
    result = program.types[type].target;
  }
  Site site{callee, add_parameters(program, function, count), {}, false, true};
  const RegisterId rest = program.functions[function].variadic = out.new_register();
  site.arguments.push_back(Operand::of(rest));
  // The widest results, such as `lldiv_t` and complex numbers, have a few lanes.
  const int64_t bytes = size_of(program, result) < kEndless ? size_of(program, result) : 1;
  for (int64_t lane = 0; lane < 8 && lane * program.pointer_size < bytes; ++lane)
    site.results.push_back(out.new_register(result));
  expand(model, site, out, runtime);
  Statement &leave = out.add(Op::Return);
  for (RegisterId lane : site.results)
    leave.operands.push_back(Operand::of(lane));
  out.end_block();
  return true;
}

/// An abstract class's table is in place only while a derived object is built or destroyed, and
/// then nothing is called through it.
void define_abstract_tables(Program &program) {
  for (Object &object : program.objects)
    if (!object.defined && object.symbol == "_ZTVNSt6thread6_StateE") {
      object.defined = true;
      object.exported = false;
      object.fill = kNull;
    }
}

/// Whether an operand that no model has consumed names something of the outside world.
bool is_foreign(const Program &program, ObjectId id, bool called) {
  const Object &object = program.objects[id];
  if (id == kUnknown)
    return called;
  if (object.kind == ObjectKind::Function)
    return object.replaceable || !object.function;
  return !object.defined && !is_library_data(symbol_of(object));
}

} // namespace

void apply_models(Program &program, Runtime &runtime, const UserModels &user) {
  define_abstract_tables(program);
  const Models models = find_all(program, user);
  const Table<ObjectId, bool> taken = address_taken(program);
  for (FunctionId function : program.functions.ids()) {
    const Constants constants = constants_of(program, program.functions[function]);
    rewrite(program, function, [&](const Statement &statement, Emitter &out) {
      if (expand_call(statement, models, constants, out, runtime))
        return true;
      if (statement.op == Op::Call && statement.operands[0].object() &&
          is_foreign(program, statement.operands[0].object(), true))
        runtime.call_outside();
      return false;
    });
  }
  for (ObjectId id : models.ids())
    if (taken[id] && !add_body(program, id, models[id], runtime) && is_foreign(program, id, false))
      runtime.call_outside();
}

} // namespace lfcpa
