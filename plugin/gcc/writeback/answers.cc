#include "gcc/writeback/answers.h"

#include <tree-dfa.h>

namespace lfcpa::writeback {
namespace {

using query::Status;

constexpr query::Target kAnything{query::Kind::Anything, "anything", nullptr, false, 0};
constexpr query::Set kUnknownSet{Status::Unknown, {&kAnything, 1}};
constexpr query::Set kDeadSet{Status::Dead, {&kAnything, 1}};

/// No exception may reach a client, which GCC has called.
template <class Answer, class Work>
Answer or_else(Answer conservative, Work work) {
  guarded("answering a query", [&] { conservative = work(); });
  return conservative;
}

query::Kind kind_of(const Program &program, ObjectId id) {
  switch (program.objects[id].kind) {
  case ObjectKind::Global:
  case ObjectKind::Local:
    return query::Kind::Variable;
  case ObjectKind::Heap:
    return query::Kind::Heap;
  case ObjectKind::String:
    return query::Kind::String;
  case ObjectKind::Function:
    return query::Kind::Function;
  case ObjectKind::Special:
    break;
  }
  return id == kNull            ? query::Kind::Null
         : id == kUninitialized ? query::Kind::Uninitialized
         : id == kAnywhere      ? query::Kind::Anything
                                : query::Kind::Outside;
}

std::set<ContextId> contexts_over_fallbacks(const Solution &solution) {
  std::vector<ContextId> work;
  for (FunctionId id : solution.program().functions.ids())
    if (solution.fallbacks(id).any())
      std::ranges::copy(solution.contexts(id), std::back_inserter(work));
  std::set<ContextId> found(work.begin(), work.end());
  while (!work.empty()) {
    const ContextId context = work.back();
    work.pop_back();
    for (const CallEdge &edge : solution.callers(context))
      if (found.insert(edge.caller).second)
        work.push_back(edge.caller);
  }
  return found;
}

} // namespace

Answers::Answers(std::unique_ptr<lfcpa::Analysis> analysis, Granted granted)
    : analysis_(std::move(analysis)), translation_(analysis_->translation),
      program_(translation_.program),
      solution_(analysis_->solution ? &*analysis_->solution : nullptr),
      granted_(std::move(granted)), snapshot_(analysis_->translation), originals_(program_) {
  if (!solution_)
    return;
  for (FunctionId id : translation_.functions.ids())
    sites_.add(sites_of(translation_, id));
  live_.emplace(*solution_);
  names_.emplace(program_, solution_->model());
  containment_.emplace(translation_, *solution_);
  approximated_ = contexts_over_fallbacks(*solution_);
}

void Answers::note(const opt_pass &pass) {
  fresh_ = false;
  snapshot_.note(pass);
  sets_.clear();
  lists_.clear();
}

void Answers::forget_garbage() { snapshot_.forget_garbage(); }

std::optional<Answers::Where> Answers::locate(gimple *at, query::Context asked) const {
  const auto place = solution_ ? snapshot_.find(at) : std::nullopt;
  if (!place || sites_[place->function].points[place->origin].empty())
    return std::nullopt;
  const Where where{*place, sites_[place->function].points[place->origin].front(),
                    ContextId(static_cast<unsigned>(asked))};
  const bool joined = snapshot_.paths_joined(place->function);
  if (where.context &&
      (joined || std::ranges::count(solution_->contexts(place->function), where.context) == 0))
    return std::nullopt;
  if ((place->moved || joined) && !always_reached(*solution_, where.point))
    return std::nullopt;
  return where;
}

std::optional<Operand> Answers::address(tree constant) const {
  if (TREE_CODE(constant) == INTEGER_CST)
    return integer_zerop(constant) ? Operand::integer(0) : Operand::address(kNumber);
  if (TREE_CODE(constant) != ADDR_EXPR)
    return std::nullopt;
  poly_int64 offset = 0;
  tree base = get_addr_base_and_unit_offset(TREE_OPERAND(constant, 0), &offset);
  const ObjectId object = base ? translation_.object_of(base) : ObjectId();
  HOST_WIDE_INT bytes = 0;
  if (!object || !offset.is_constant(&bytes) || originals_.copies.contains(object))
    return std::nullopt;
  const ObjectId target = program_.objects[object].alias_of;
  return Operand::address(target ? target : object, bytes);
}

std::optional<Answers::Value> Answers::evaluate(const Where &where, tree pointer) const {
  if (!pointer || !TREE_TYPE(pointer) || !POINTER_TYPE_P(TREE_TYPE(pointer)))
    return std::nullopt;
  const FunctionId function = where.place.function;
  if (TREE_CODE(pointer) == SSA_NAME) {
    const RegisterId reg = snapshot_.find(function, pointer);
    if (!reg)
      return std::nullopt;
    const auto &defined = sites_[function].defined[reg];
    const auto definition = snapshot_.find(SSA_NAME_DEF_STMT(pointer));
    const bool here = defined && definition && definition->origin == where.place.origin;
    return Value{.operand = Operand::of(reg), .point = here ? *defined : where.point};
  }
  if (!DECL_P(pointer)) {
    const auto operand = address(pointer);
    return operand ? std::optional(Value{.operand = operand, .point = where.point}) : std::nullopt;
  }
  const ObjectId variable = translation_.object_of(pointer);
  if (!variable)
    return std::nullopt;
  // An optimizer may remove or move any store that the program cannot notice.
  const auto watch = granted_.watches.find({function, where.place.origin, variable});
  if (watch != granted_.watches.end() && (fresh_ || !optimize))
    return Value{.operand = Operand::of(watch->second), .point = where.point};
  return Value{.variable = variable};
}

query::Liveness Answers::liveness(const Where &where, const Value &value) {
  using query::Liveness;
  if (!value.operand) {
    if (!fresh_ && optimize)
      return Liveness::Unknown;
    const bool listed = live_->any(where.point, where.context, [&](const Holder &holder) {
      return !holder.reg && originals_.of[holder.cell.location.object] == value.variable;
    });
    // The facts leave out what is live only for the function's callers, and what never changes.
    return listed ? Liveness::Live : Liveness::Unknown;
  }
  const RegisterId reg = value.operand->reg();
  if (!reg || granted_.kept.contains({where.place.function, reg}))
    return Liveness::Live;
  // A φ uses its operands on the edges that lead to it.
  const Statement &statement = statement_at(program_, where.point);
  if (statement.op == Op::Phi && std::ranges::count(statement.operands, *value.operand) != 0)
    return solution_->pointees(where.point, *value.operand, {}, where.context) ? Liveness::Live
                                                                               : Liveness::Dead;
  return live_->any(value.point, where.context, [&](const Holder &each) { return each.reg == reg; })
             ? Liveness::Live
             : Liveness::Dead;
}

query::Set Answers::pointees(const Where &where, const Value &value) {
  Union set;
  if (!value.operand) {
    set = contents_of(*solution_, originals_, value.variable);
    set.approximated = true;
    return make_set(set, program_.objects[value.variable].type);
  }
  const auto found = solution_->pointees(value.point, *value.operand, {}, where.context);
  if (!found || (solution_->reached(value.point, where.context) &&
                 liveness(where, value) == query::Liveness::Dead))
    return kDeadSet;
  set.add(*found);
  const RegisterId reg = value.operand->reg();
  return make_set(set,
                  reg ? program_.functions[where.place.function].registers[reg].type : TypeId());
}

query::Set Answers::pointees(gimple *at, tree pointer, query::Context context) {
  return or_else(kUnknownSet, [&] {
    const auto where = locate(at, context);
    const auto value = where ? evaluate(*where, pointer) : std::nullopt;
    return value ? pointees(*where, *value) : kUnknownSet;
  });
}

query::AliasAnswer Answers::alias(gimple *at, tree a, tree b, query::Context context) {
  constexpr query::AliasAnswer kNoAnswer{Status::Unknown, query::Alias::May};
  return or_else(kNoAnswer, [&]() -> query::AliasAnswer {
    const auto where = locate(at, context);
    const auto left = where ? evaluate(*where, a) : std::nullopt;
    const auto right = left ? evaluate(*where, b) : std::nullopt;
    if (!right)
      return kNoAnswer;
    const Status status = std::max(pointees(*where, *left).status, pointees(*where, *right).status);
    if (status == Status::Dead || !left->operand || !right->operand)
      return {status, query::Alias::May};
    const auto result = solution_->alias(std::max(left->point, right->point), *left->operand,
                                         *right->operand, where->context);
    if (!result)
      return {Status::Dead, query::Alias::May};
    return {status, *result == AliasResult::No     ? query::Alias::No
                    : *result == AliasResult::Must ? query::Alias::Must
                                                   : query::Alias::May};
  });
}

query::Liveness Answers::liveness(gimple *at, tree pointer, query::Context context) {
  return or_else(query::Liveness::Unknown, [&] {
    const auto where = locate(at, context);
    const auto value = where ? evaluate(*where, pointer) : std::nullopt;
    return value ? liveness(*where, *value) : query::Liveness::Unknown;
  });
}

query::Set Answers::callees(gimple *call, query::Context context) {
  return or_else(kUnknownSet, [&] {
    const auto where = locate(call, context);
    tree callee = where && is_gimple_call(call) ? gimple_call_fn(call) : NULL_TREE;
    if (!callee)
      return kUnknownSet;
    // The translation has no object for a built-in function that it handles by itself.
    if (tree direct = gimple_call_fndecl(call); direct && !translation_.object_of(direct)) {
      const char *name = strings_.emplace(fndecl_name(direct)).first->c_str();
      sets_.push_back({{query::Kind::Function, name, direct, true, 0}});
      return query::Set{Status::Exact, {sets_.back().data(), 1}};
    }
    return pointees(call, TREE_CODE(callee) == OBJ_TYPE_REF ? OBJ_TYPE_REF_EXPR(callee) : callee,
                    context);
  });
}

std::vector<ContextId> Answers::contexts_entered(const Where &where) const {
  const auto &points = sites_[where.place.function].points[where.place.origin];
  std::set<ContextId> entered;
  for (ContextId caller : solution_->contexts(where.place.function))
    if (!where.context || caller == where.context)
      for (const CallEdge &edge : solution_->callees(caller))
        if (std::ranges::count(points,
                               Point{where.place.function, edge.call.block, edge.call.index}))
          entered.insert(edge.callee);
  return {entered.begin(), entered.end()};
}

bool Answers::rests_on_fallback(const Where &where) const {
  return solution_->fallbacks(where.place.function).any() ||
         std::ranges::any_of(contexts_entered(where),
                             [&](ContextId callee) { return approximated_.contains(callee); });
}

query::Set Answers::effects(gimple *statement, query::Context context, bool writes) {
  const auto where = locate(statement, context);
  if (!where || !is_gimple_call(statement) || snapshot_.paths_joined(where->place.function))
    return kUnknownSet;
  std::set<ObjectId> objects;
  Union set{.approximated = rests_on_fallback(*where)};
  bool followed = false, leaves = false;
  for (const Point at : sites_[where->place.function].points[where->place.origin]) {
    const Statement &part = statement_at(program_, at);
    if (part.op == Op::Call) {
      const Effects effects = solution_->effects(at, where->context);
      const auto &touched = writes ? effects.writes : effects.reads;
      objects.insert(touched.begin(), touched.end());
      followed = true;
      leaves |= !containment_->contained(at);
    } else if (part.op == (writes ? Op::Store : Op::Load)) {
      const auto exact = solution_->pointees(at, part.operands[0], {}, where->context);
      const Pointees touched =
          exact ? *exact : solution_->pre_analysis(at.function, part.operands[0]);
      set.approximated |= !exact || touched.approximated;
      for (const Location &location : touched.locations)
        objects.insert(location.object);
    }
  }
  const auto *call = as_a<gcall *>(statement);
  if ((followed ? leaves : !self_contained(call)) &&
      solution_->reached(where->point, where->context) &&
      !(writes && (gimple_call_flags(call) & ECF_PURE)))
    objects.insert(kUnknown);
  for (ObjectId object : objects)
    if (object != kNull && object != kUninitialized)
      set.locations.push_back({object, {}});
  return make_set(set, {}, true);
}

query::Set Answers::reads(gimple *call, query::Context context) {
  return or_else(kUnknownSet, [&] { return effects(call, context, false); });
}

query::Set Answers::writes(gimple *call, query::Context context) {
  return or_else(kUnknownSet, [&] { return effects(call, context, true); });
}

query::List<query::Context> Answers::contexts(tree function_decl) {
  return or_else(query::List<query::Context>{}, [&] {
    const FunctionId id = solution_ ? snapshot_.find_function(function_decl) : FunctionId();
    return make_list(id ? solution_->contexts(id) : std::span<const ContextId>());
  });
}

query::List<query::Context> Answers::entered(gimple *call, query::Context context) {
  return or_else(query::List<query::Context>{}, [&] {
    const auto where = locate(call, context);
    return make_list(where ? contexts_entered(*where) : std::vector<ContextId>());
  });
}

query::Set Answers::make_set(const Union &set, TypeId pointer_type, bool whole_objects) {
  std::vector<NamedLocation> members;
  if (whole_objects) {
    std::map<std::string, Location> by_name;
    for (const Location &location : set.locations)
      by_name.emplace(names_->object(location.object), location);
    for (const auto &[name, location] : by_name)
      members.push_back({name, location});
  } else {
    members = names_->members(set.locations, pointee_type(program_, pointer_type));
  }
  std::vector<query::Target> &targets = sets_.emplace_back();
  for (const auto &[name, location] : members) {
    tree source = translation_.tree_of(originals_.of[location.object]);
    const bool has_offset = !whole_objects && location.offsets.exact();
    targets.push_back({kind_of(program_, location.object), strings_.insert(name).first->c_str(),
                       source && DECL_P(source) ? source : NULL_TREE, has_offset,
                       has_offset ? location.offsets.first : 0});
  }
  return {set.approximated ? Status::Approximated : Status::Exact,
          {targets.data(), static_cast<unsigned>(targets.size())}};
}

query::List<query::Context> Answers::make_list(std::span<const ContextId> contexts) {
  std::vector<query::Context> &list = lists_.emplace_back();
  for (ContextId context : contexts)
    list.push_back(query::Context{context.index});
  return {list.data(), static_cast<unsigned>(list.size())};
}

} // namespace lfcpa::writeback
