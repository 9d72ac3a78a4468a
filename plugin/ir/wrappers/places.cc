#include "ir/wrappers/places.h"

#include "ir/emit.h"
#include "ir/origins.h"
#include "ir/type_queries.h"
#include "ir/wrappers/detect.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// How many statements lead back from a pointer to the name of what it points to.
constexpr int kStepsFollowed = 8;

} // namespace

Places::Places(const Program &program)
    : program_(program), variables_(program.objects.size()), bodies_(program.functions.size()) {}

Places::Body &Places::body(FunctionId id) {
  if (bodies_[id])
    return *bodies_[id];
  Body &made = *(bodies_[id] = std::make_unique<Body>());
  made.definitions = definitions_of(program_.functions[id]);
  each_statement(program_.functions[id], [&](const Statement &statement) {
    if (statement.op == Op::Use && !statement.operands.empty())
      if (const ObjectId callee = statement.operands[0].object();
          callee && program_.objects[callee].kind == ObjectKind::Function)
        made.models.emplace(statement.origin, callee);
  });
  return made;
}

const Statement *Places::definition(FunctionId function, RegisterId reg) {
  return reg ? body(function).definitions[reg] : nullptr;
}

const std::vector<Mention> &Places::uses(FunctionId function, RegisterId reg) {
  auto &all = body(function).uses;
  if (all.empty()) {
    all.resize(program_.functions[function].registers.size());
    each_statement(program_.functions[function], [&](const Statement &statement) {
      for (uint32_t index = 0; index < statement.operands.size(); ++index)
        if (const RegisterId used = statement.operands[index].reg(); used && !is_added(statement))
          all[used].push_back({function, &statement, index});
    });
  }
  return all[reg];
}

std::string_view Places::model_of(Mention site) {
  const Function &function = program_.functions[site.function];
  if (function.synthetic)
    return program_.objects[function.object].name;
  const auto &models = body(site.function).models;
  const auto found = models.find(site->origin);
  return found == models.end() ? std::string_view() : program_.objects[found->second].name;
}

const std::vector<Mention> &Places::callers(FunctionId function) {
  index();
  return callers_[function];
}

PlaceId Places::member(TypeId record, const Member &member) {
  const Type &type = program_.types[record];
  const auto [entry, added] =
      members_.try_emplace({type.name, type.size, member.name, member.offset});
  if (added)
    entry->second = places_.add({record, member.type});
  return entry->second;
}

/// The innermost member that holds a byte.
PlaceId Places::within(TypeId type, int64_t offset) {
  const auto [entry, added] = by_type_.try_emplace({type, offset});
  if (!added)
    return entry->second;
  const std::vector<Part> parts = parts_at(program_, type, offset);
  for (size_t index = 0; index + 1 < parts.size(); ++index)
    if (is_record(program_, parts[index].type))
      for (const Member &each : program_.types[parts[index].type].members)
        if (each.type == parts[index + 1].type &&
            parts[index].start + each.offset == parts[index + 1].start) {
          entry->second = member(parts[index].type, each);
          break;
        }
  return entry->second;
}

PlaceId Places::of(ObjectId id, int64_t offset) {
  const Object &object = program_.objects[id];
  if (object.kind != ObjectKind::Global && object.kind != ObjectKind::Local)
    return {};
  if (is_record(program_, element_type(program_, object.type)))
    return within(object.type, offset);
  if (!variables_[id])
    variables_[id] = places_.add({{}, object.type});
  return variables_[id];
}

PlaceId Places::of(FunctionId function, const Statement &access) {
  const Statement *at = &access;
  for (int left = kStepsFollowed; at != nullptr && left > 0; --left) {
    const Operand pointer = at->operands[0];
    if (at != &access && at->op == Op::Load) {
      const PlaceId array = of(function, *at);
      if (array && !places_[array].elements) {
        const PlaceId elements = places_.add({});
        places_[array].elements = elements;
      }
      return array ? places_[array].elements : PlaceId();
    }
    if (at != &access && at->op != Op::Offset && (at->op != Op::Assign || at->operands.size() != 1))
      return {};
    if (is_record(program_, element_type(program_, at->within)))
      return within(at->within, pointer.value + at->step.by.first - at->step.arithmetic);
    if (pointer.object())
      return of(pointer.object(), pointer.value + at->step.by.first);
    at = definition(function, pointer.reg());
    if (at != nullptr && at->operands.empty())
      return {};
  }
  return {};
}

std::vector<PlaceId> Places::siblings(PlaceId place) {
  const TypeId type = record(place);
  std::vector<PlaceId> all;
  for (const Member &each : program_.types[type].members)
    all.push_back(member(type, each));
  return all;
}

const Places::Mentions &Places::mentions(PlaceId place) {
  index();
  return mentions_[place];
}

/// `&s` and `&s.first` are one operand. The type of what receives it tells them apart.
bool Places::is_address_of_record(Mention site) {
  const Function &function = program_.functions[site.function];
  TypeId receiver = site->type;
  if (site->op == Op::Call) {
    const auto *types = is_kind(program_, site->type, TypeKind::Function)
                            ? &program_.types[site->type].members
                            : nullptr;
    receiver = types != nullptr && site.operand - 1 < types->size()
                   ? (*types)[site.operand - 1].type
                   : TypeId();
  } else if (site->op == Op::Copy || !model_of(site).empty()) {
    return std::ranges::any_of(pointee_types(program_, site.function, site->operands[site.operand]),
                               [&](TypeId type) { return is_record(program_, type); });
  } else if (site->op != Op::Store && !site->results.empty()) {
    receiver = function.registers[site->results[0]].type;
  }
  return is_record(program_, target_type(program_, receiver));
}

void Places::index(Mention site) {
  const Statement &statement = *site.statement;
  const bool accesses = statement.op == Op::Load || statement.op == Op::Store;
  if (accesses || (statement.op == Op::Offset && statement.within && statement.operands[0].reg()))
    if (const PlaceId place = of(site.function, statement)) {
      Mentions &own = mentions_[place];
      if (accesses)
        (statement.op == Op::Load ? own.loads : own.stores).push_back(site);
      else if (!is_record(program_, element_type(program_, statement.type)))
        own.addresses.push_back(site);
    }
  if (statement.op == Op::Call)
    if (const FunctionId callee = direct_callee(program_, statement))
      callers_[callee].push_back(site);
  if (statement.op == Op::Use || statement.op == Op::Dereference)
    return;
  for (site.operand = accesses ? 1 : 0; site.operand < statement.operands.size(); ++site.operand)
    if (const Operand address = statement.operands[site.operand]; address.object()) {
      const int64_t step = statement.op == Op::Offset ? statement.step.by.first : 0;
      if (const PlaceId place = of(address.object(), address.value + step);
          place && !(record(place) && is_address_of_record(site)))
        mentions_[place].addresses.push_back(site);
    }
}

void Places::index() {
  if (!callers_.empty())
    return;
  callers_.resize(program_.functions.size());
  for (FunctionId function : program_.functions.ids())
    each_statement(program_.functions[function], [&](const Statement &statement) {
      if (!is_added(statement))
        index({function, &statement});
    });
  for (ObjectId id : program_.objects.ids())
    for (const Initializer &each : program_.objects[id].initializers) {
      const PlaceId target = of(each.target, each.target_offsets.first);
      if (const PlaceId place = target ? of(id, each.offset) : PlaceId()) {
        mentions_[place].initial.push_back(
            Operand::address(each.target, each.target_offsets.first));
        if (!record(target) || !is_record(program_, target_type(program_, type(place))))
          mentions_[target].holders.push_back(place);
      }
    }
}

} // namespace lfcpa
