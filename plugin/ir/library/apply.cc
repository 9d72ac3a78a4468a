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

/// For an integer that is a copy, the constant or the first register that had its value.
using Originals = boost::unordered_flat_map<RegisterId, Operand>;

/// Before GCC optimizes, `size_t n = sizeof x; memset (&x, 0, n)` has its size in a register.
Originals originals_of(const Program &program, const Function &function) {
  Originals found;
  each_statement(function, [&](const Statement &assign) {
    if (assign.op != Op::Assign || assign.operands.size() != 1)
      return;
    const TypeId type = function.registers[assign.results[0]].type;
    const Operand value = assign.operands[0];
    // A conversion is an `Assign` too, and can cut the value. The front end assigns 1 for any
    // number that it does not follow, such as `p - q`.
    const auto same = [&](TypeId from) {
      return is_kind(program, from, TypeKind::Integer) &&
             size_of(program, from) == size_of(program, type);
    };
    if (!is_kind(program, type, TypeKind::Integer) ||
        !(value.reg() ? same(function.registers[value.reg()].type)
                      : value.kind == Operand::Kind::Integer && value.value > 1))
      return;
    const auto known = found.find(value.reg());
    found.emplace(assign.results[0], Operand(known != found.end() ? known->second : value));
  });
  return found;
}

bool expand_call(const Statement &call, const Models &models, const Originals &originals,
                 Emitter &out, Runtime &runtime) {
  const ObjectId callee = call.op == Op::Call ? call.operands[0].object() : ObjectId();
  if (!callee || models[callee].empty())
    return false;
  Site site{callee, {call.operands.begin() + 1, call.operands.end()}, call.results, call.nothrow};
  for (Operand &argument : site.arguments)
    if (const auto known = originals.find(argument.reg()); known != originals.end())
      argument = known->second;
  for (const Actions &model : models[callee])
    if (applies(model, site, out, runtime)) {
      Statement &use = out.add(Op::Use, {call.operands[0]});
      use.operands.insert(use.operands.end(), site.arguments.begin(), site.arguments.end());
      use.type = call.type;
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
    const Originals originals = originals_of(program, program.functions[function]);
    rewrite(program, function, [&](const Statement &statement, Emitter &out) {
      if (expand_call(statement, models, originals, out, runtime))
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
