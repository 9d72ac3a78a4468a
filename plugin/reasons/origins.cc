#include "reasons/origins.h"

#include "expressions/watch.h"
#include "ir/type_queries.h"
#include "reasons/stores.h"
#include "report/spelling.h"
#include "report/uses.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>

namespace lfcpa::cli {
namespace {

using FactId = Id<struct FactTag>;
using CauseId = Id<struct CauseTag>;
using PointerId = Id<struct PointerTag>;

/// How a fact follows from the one before, at its statement.
enum class How : uint8_t {
  Root,
  // A register, or for `Stored` memory, holds `unknown`.
  Computed,
  Stored,
  Passed,
  Returned,
  LoadedFromEscaped,
  CalledFromOutside,
  // An object has escaped.
  Given,
  StoredInEscaped,
  StoredThroughUnknown,
  InInitializer,
  ReturnedToOutside,
  SharedLibraryMemory,
};

struct Fact {
  How how = How::Root;
  FactId before;
  /// Its function is none where the fact is at no statement.
  Point point;
  /// What holds `unknown`, or else what has escaped. Neither is set for a root or a store.
  FunctionId function;
  RegisterId reg;
  ObjectId object;
  CauseId cause;
};

/// The loads and stores through one set. Thousands can share a set of thousands of members.
struct Pointer {
  Pointees set;
  /// Those whose result holds `unknown` that has no chain yet.
  std::map<Access, std::vector<Point>> loads;
  std::vector<Point> stores;
};

} // namespace

class Origins::Search {
public:
  Search(const Solution &solution, const Names &names)
      : solution_(solution), program_(solution.program()), names_(names), touches_(solution, false),
        values_(program_.functions.size()), users_(program_.functions.size()),
        callers_(program_.functions.size()), escapes_(program_.objects.size()),
        pointers_to_(program_.objects.size()), read_through_(program_.objects.size()) {
    std::vector<FunctionId> reached;
    for (FunctionId id : program_.functions.ids())
      if (!program_.functions[id].original && !solution.contexts(id).empty())
        reached.push_back(id);
    for (FunctionId id : reached)
      index(id);
    for (ObjectId id : program_.objects.ids())
      std::ranges::copy_if(pointers_to_[id], std::back_inserter(read_through_[id]),
                           [&](PointerId each) { return !pointers_[each].loads.empty(); });
    add_object_roots();
    // A cast, or a model that fills in whatever pointers it finds, is near to much that has a truer
    // cause.
    for (const bool late : {false, true}) {
      for (FunctionId id : reached)
        for_each_statement(program_, id, [&](Point at, const Statement &next) {
          if ((next.declared_pointers || next.op == Op::Cast) == late)
            add_roots(at, next);
        });
      spread();
    }
    // These escape with any outside call at all, so they explain only what is left.
    add_library_roots();
    spread();
    // Any integer in memory would be the nearest root of all, so these come last.
    for (FunctionId id : reached)
      for_each_statement(program_, id, [&](Point at, const Statement &load) {
        if (load.op == Op::Load && is_kind(program_, load.type, TypeKind::Pointer) &&
            !is_added(load) && !value(id, load.results[0]) &&
            set_of(id, Operand::of(load.results[0])).number) {
          results_hold(at, root({CauseKind::Number, "", load.position}, at));
          spread();
        }
      });
  }

  FactId value(FunctionId function, RegisterId reg) const {
    const auto &known = values_[original(function)];
    return reg.index < known.size() ? known[reg] : FactId();
  }
  FactId escape(ObjectId object) const { return escapes_[object]; }
  const Cause &cause(FactId fact) const { return causes_[facts_[fact].cause]; }

  std::optional<Origin> origin(FactId last) {
    if (!last)
      return {};
    Origin result{cause(last)};
    for (FactId id = last; id; id = facts_[id].before)
      if (Reason reason = reason_for(facts_[id]); !reason.text.empty())
        result.reasons.push_back(std::move(reason));
    std::ranges::reverse(result.reasons);
    return result;
  }

private:
  FunctionId original(FunctionId id) const {
    return program_.functions[id].original ? program_.functions[id].original : id;
  }

  /// A value that is only handed to outside code is dead, and still lets things escape.
  Pointees set_of(FunctionId function, Operand operand) const {
    const auto live = operand.reg() ? solution_.pointees(function, operand.reg()) : std::nullopt;
    return live ? *live : solution_.pre_analysis(function, operand);
  }

  /// Of an access or a call, less what its types rule out.
  Pointees pointer_at(Point at) const {
    const Operand pointer = statement_at(program_, at).operands[0];
    const std::optional<Pointees> live = solution_.pointees(at, pointer);
    return live ? *live : solution_.pre_analysis(at, pointer);
  }

  // What the search looks things up by.

  Pointer &pointer_of(Point access) {
    const Pointees set = pointer_at(access);
    const auto [entry, fresh] = pointer_ids_.try_emplace(set.id, pointers_.size());
    if (fresh) {
      pointers_.push_back({set});
      for (const Location &location : set.locations)
        if (auto &list = pointers_to_[location.object];
            list.empty() || list.back() != entry->second)
          list.push_back(entry->second);
    }
    return pointers_[entry->second];
  }

  void index(FunctionId id) {
    values_[id].resize(program_.functions[id].registers.size());
    users_[id].resize(program_.functions[id].registers.size());
    std::set<std::pair<Point, FunctionId>> edges;
    for_each_statement(program_, id, [&](Point at, const Statement &statement) {
      if (statement.op == Op::Use || statement.op == Op::Dereference || !solution_.reached(at))
        return;
      for (const Operand &operand : statement.operands)
        if (operand.reg())
          users_[id][operand.reg()].push_back(at);
      if (statement.op == Op::Store && statement.operands.size() > 1)
        pointer_of(at).stores.push_back(at);
      if (statement.op == Op::Load && statement.size >= program_.pointer_size &&
          set_of(id, Operand::of(statement.results[0])).holds(kUnknown))
        pointer_of(at).loads[touches_.access_at(at)].push_back(at);
      if (statement.op == Op::Spawn)
        for (const Location &target : set_of(id, statement.operands[0]).locations)
          if (const Object &object = program_.objects[target.object];
              object.kind == ObjectKind::Function && object.function)
            edges.emplace(at, original(object.function));
    });
    for (ContextId context : solution_.contexts(id))
      for (const CallEdge &edge : solution_.callees(context))
        edges.emplace(Point{id, edge.call.block, edge.call.index},
                      original(solution_.function_of(edge.callee)));
    for (const auto &[call, callee] : edges) {
      callees_[call].push_back(callee);
      callers_[callee].push_back(call);
    }
  }

  // New facts.

  FactId root(Cause cause, Point at = {}) {
    return facts_.add({.point = at, .cause = causes_.add(std::move(cause))});
  }

  FactId add(Fact fact) {
    fact.cause = facts_[fact.before].cause;
    return facts_.add(fact);
  }

  void holds(FunctionId function, RegisterId reg, How how, FactId before, Point at) {
    if (reg.index < values_[function].size() && !values_[function][reg] &&
        set_of(function, Operand::of(reg)).holds(kUnknown))
      values_[function][reg] = add({how, before, at, function, reg});
  }

  void results_hold(Point at, FactId before, How how = How::Computed) {
    for (RegisterId result : statement_at(program_, at).results)
      holds(at.function, result, how, before, at);
  }

  void escapes(ObjectId object, How how, FactId before, Point at) {
    if (object.index >= kSpecialObjects && !escapes_[object] && solution_.escaped(object))
      escapes_[object] = add({.how = how, .before = before, .point = at, .object = object});
  }

  /// The operands of a statement, from `first` on, go to the outside world.
  void operands_escape(Point at, size_t first, How how, FactId before) {
    const auto &operands = statement_at(program_, at).operands;
    for (size_t i = first; i < operands.size(); ++i)
      if (const Pointees set = solution_.pre_analysis(at.function, operands[i]);
          escaped_sets_.insert(set.id).second)
        for (const Location &location : set.locations)
          escapes(location.object, how, before, at);
  }

  void calls_outside(Point call, FactId before) {
    results_hold(call, before);
    operands_escape(call, 1, How::Given, before);
  }

  void memory_holds(const Region &region, FactId before) {
    std::vector<PointerId> &readers = read_through_[region.location.object];
    std::erase_if(readers, [&](PointerId id) { return pointers_[id].loads.empty(); });
    if (readers.empty() || !written_.insert(region).second)
      return;
    for (PointerId id : readers) {
      Pointer &pointer = pointers_[id];
      const auto own = with_key(pointer.set.locations, region.location.object, &Location::object);
      std::erase_if(pointer.loads, [&](const auto &group) {
        const bool reads = std::ranges::any_of(own, [&](const Location &location) {
          const auto read = touches_.touch(location, group.first);
          return read && touches_.meet(read->region, region);
        });
        if (reads)
          for (Point load : group.second)
            results_hold(load, before);
        return reads;
      });
    }
  }

  // The roots.

  void add_object_roots() {
    for (ObjectId id : program_.objects.ids()) {
      const Object &object = program_.objects[id];
      if (object.kind == ObjectKind::Special || object.alias_of)
        continue;
      if (solution_.escaped(id) && (object.exported || !object.defined) && !is_a_model_s(object))
        escapes(id, How::Root,
                root({object.defined ? CauseKind::Exported : CauseKind::Undefined,
                      names_.object(id), object.position}),
                {});
      for (const Initializer &part : object.initializers)
        if (part.target == kUnknown)
          memory_holds({{id, Offsets::at(part.offset), kAnyPlane}, part.size},
                       root({CauseKind::FixedAddress, "", object.position}));
      if (object.fill == kUnknown && has_cells(object) && !pointers_to_[id].empty())
        memory_holds({{id, {}, kAnyPlane}, kEndless},
                     root({CauseKind::Undefined, names_.object(id), object.position}));
    }
  }

  /// What a model keeps, such as `<DIR>`, is no symbol that a user could hide.
  static bool is_a_model_s(const Object &object) {
    return object.artificial && object.name.starts_with('<');
  }

  /// A use of outside code: at best a call that is reached, of a function that has no model.
  FactId outside_code_root() {
    std::optional<std::tuple<bool, bool, Point, ObjectId>> best;
    for (FunctionId id : program_.functions.ids())
      for_each_statement(program_, id, [&](Point at, const Statement &statement) {
        for (const Operand &operand : statement.operands) {
          const ObjectId object = operand.object();
          const bool by_model = object == kUnknown && statement.op == Op::Call &&
                                statement.operands.size() == 1 && is_loader_call(at);
          if (!by_model && (!object || statement.op == Op::Use ||
                            !is_outside_function(program_.objects[object])))
            continue;
          const std::tuple found{by_model, !solution_.reached(at), at, object};
          best = std::min(best.value_or(found), found);
        }
      });
    if (!best)
      return {};
    const auto [by_model, dead, at, callee] = *best;
    return root(by_model ? cause_at(program_, names_, at)
                         : cause_of_call(program_, names_, at, callee),
                at);
  }

  /// `dlopen` and its kin are the models that run outside code; others only run signal handlers.
  bool is_loader_call(Point at) const {
    return cause_at(program_, names_, at).subject.starts_with("dl");
  }

  void add_library_roots() {
    const FactId outside = program_.closed ? outside_code_root() : FactId();
    for (ObjectId id : program_.objects.ids()) {
      const Object &object = program_.objects[id];
      if (!object.exported || !is_a_model_s(object))
        continue;
      const std::string name = "the library's " + names_.object(id);
      if (outside)
        escapes(id, How::SharedLibraryMemory, outside, {});
      else
        escapes(id, How::Root,
                root({program_.closed ? CauseKind::Model : CauseKind::Exported, name}), {});
    }
  }

  void add_roots(Point at, const Statement &statement) {
    const bool mere_touch = statement.size == 1 && statement.operands.size() == 1;
    if (statement.op == Op::Use || statement.op == Op::Dereference || mere_touch ||
        !solution_.reached(at))
      return;
    for (size_t i = 0; i < statement.operands.size(); ++i)
      if (statement.operands[i].object() == kUnknown)
        use(at, i, root(cause_at(program_, names_, at), at));
    if (statement.op == Op::Escape)
      operands_escape(at, 0, How::Given, root(cause_at(program_, names_, at), at));
    if (statement.op == Op::Cast && set_of(at.function, statement.operands[0]).number)
      results_hold(at, root({CauseKind::Cast, "", statement.position}, at));
    if (statement.op == Op::Call || statement.op == Op::Spawn)
      add_call_roots(at, statement);
  }

  void add_call_roots(Point at, const Statement &call) {
    for (const Location &target : pointer_at(at).locations)
      if (is_outside_function(program_.objects[target.object]))
        calls_outside(at, root(cause_of_call(program_, names_, at, target.object), at));
    for (FunctionId callee : callees_[at]) {
      const std::vector<RegisterId> &parameters = program_.functions[callee].parameters;
      for (size_t lane = call.operands.size() - 1; lane < parameters.size(); ++lane)
        holds(callee, parameters[lane], How::Computed,
              root({CauseKind::MissingArgument, names_.function(callee), call.position}, at), at);
    }
  }

  // The search.

  void spread() {
    for (; next_ < facts_.size(); ++next_) {
      const FactId id(next_);
      const Fact fact = facts_[id];
      if (fact.object) {
        spread_escape(fact.object, id);
      } else if (fact.reg) {
        for (Point user : users_[fact.function][fact.reg]) {
          const auto &operands = statement_at(program_, user).operands;
          for (size_t i = 0; i < operands.size(); ++i)
            if (operands[i].reg() == fact.reg)
              use(user, i, id);
        }
      }
    }
  }

  /// Operand `i` of a statement can be `unknown`.
  void use(Point at, size_t i, FactId fact) {
    const Statement &statement = statement_at(program_, at);
    if (statement.op == Op::Call || statement.op == Op::Spawn) {
      if (i == 0)
        return calls_outside(at, fact);
      for (FunctionId id : callees_[at]) {
        const Function &callee = program_.functions[id];
        holds(id, i <= callee.parameters.size() ? callee.parameters[i - 1] : callee.variadic,
              How::Passed, fact, at);
      }
    } else if (statement.op == Op::Return) {
      for (Point call : callers_[at.function])
        if (const auto &results = statement_at(program_, call).results; i < results.size())
          holds(call.function, results[i], How::Returned, fact, at);
    } else if (statement.op == Op::Store && i == 0) {
      operands_escape(at, 1, How::StoredThroughUnknown, fact);
    } else if (statement.op == Op::Store) {
      store(at, statement, fact);
    } else {
      results_hold(at, fact);
    }
  }

  void store(Point at, const Statement &statement, FactId before) {
    const Pointees pointer = pointer_at(at);
    const Access access = touches_.access_at(at);
    if (statement.size < program_.pointer_size || !stored_.emplace(pointer.id, access).second)
      return;
    const FactId stored = add({How::Stored, before, at});
    for (const Location &location : pointer.locations)
      if (const auto written = touches_.touch(location, access))
        memory_holds(written->region, stored);
  }

  void spread_escape(ObjectId id, FactId fact) {
    const Object &object = program_.objects[id];
    if (object.kind == ObjectKind::Function && object.function)
      enter_from_outside(original(object.function), fact);
    for (const Initializer &part : object.initializers)
      escapes(part.target, How::InInitializer, fact, {});
    if (object.read_only || !has_cells(object))
      return;
    for (PointerId pointer : std::exchange(pointers_to_[id], {})) {
      for (const auto &[access, loads] : std::exchange(pointers_[pointer].loads, {}))
        for (Point load : loads)
          results_hold(load, fact, How::LoadedFromEscaped);
      for (Point store : std::exchange(pointers_[pointer].stores, {}))
        operands_escape(store, 1, How::StoredInEscaped, fact);
    }
  }

  void enter_from_outside(FunctionId id, FactId fact) {
    const Function &function = program_.functions[id];
    for (RegisterId parameter : function.parameters)
      holds(id, parameter, How::CalledFromOutside, fact, {});
    holds(id, function.variadic, How::CalledFromOutside, fact, {});
    for_each_statement(program_, id, [&](Point at, const Statement &statement) {
      if (statement.op == Op::Return)
        operands_escape(at, 0, How::ReturnedToOutside, fact);
    });
  }

  // In words.

  const Spelling &spelling(FunctionId function) {
    return spellings_.try_emplace(function, program_, names_, function).first->second;
  }

  Reason reason_for(const Fact &fact) {
    const ObjectId earlier = fact.before ? facts_[fact.before].object : ObjectId();
    if (fact.how == How::Root)
      return fact.before ? Reason()
                         : Reason{causes_[fact.cause].position, fact.point.function,
                                  describe(causes_[fact.cause])};
    if (fact.how == How::SharedLibraryMemory)
      return {{}, {}, "any outside code can use the library's " + names_.object(fact.object)};
    if (fact.how == How::InInitializer)
      return {program_.objects[earlier].position,
              {},
              names_.object(earlier) + " starts with a pointer to " + names_.object(fact.object) +
                  ", which escapes with it"};
    if (fact.how == How::CalledFromOutside)
      return {program_.objects[earlier].position, fact.function,
              "outside code calls " + names_.function(fact.function) + " and passes " +
                  spelling(fact.function).value(Operand::of(fact.reg))};
    const Statement &statement = statement_at(program_, fact.point);
    const Position position =
        statement.position.file ? statement.position : program_.functions[fact.point.function].end;
    return {position, fact.point.function, words_for(fact, statement, earlier)};
  }

  /// Empty for the moves between temporaries.
  std::string words_for(const Fact &fact, const Statement &statement, ObjectId earlier) {
    const Spelling &words = spelling(fact.point.function);
    const std::string escaping = fact.object ? names_.object(fact.object) : "";
    switch (fact.how) {
    case How::Stored:
      return words.statement(statement);
    case How::Passed:
      return "that is passed to " + names_.function(fact.function) + " as " +
             spelling(fact.function).value(Operand::of(fact.reg));
    case How::Returned:
      return names_.function(fact.point.function) + " returns it";
    case How::LoadedFromEscaped:
      return words.accessed(statement).text + " is read from " + names_.object(earlier) +
             ", which outside code can write";
    case How::Given:
      return escaping + " escapes: " + words.statement(statement);
    case How::StoredInEscaped:
      return escaping + " escapes: " + words.statement(statement) + " stores it in " +
             names_.object(earlier);
    case How::StoredThroughUnknown:
      return escaping + " escapes: " + words.statement(statement) +
             " stores it through a pointer that can be unknown";
    case How::ReturnedToOutside:
      return escaping + " escapes: " + names_.function(fact.point.function) +
             " returns it to outside code";
    default:
      if (is_added(statement) || statement.op == Op::Phi || fact.function != fact.point.function)
        return "";
      if (program_.functions[fact.function].registers[fact.reg].variable)
        return words.statement(statement);
      return statement.op == Op::Load ? words.accessed(statement).text + " is read" : "";
    }
  }

  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  Touches touches_;
  Table<FactId, Fact> facts_;
  size_t next_ = 0;
  Table<CauseId, Cause> causes_;
  Table<FunctionId, Table<RegisterId, FactId>> values_;
  Table<FunctionId, Table<RegisterId, std::vector<Point>>> users_;
  Table<FunctionId, std::vector<Point>> callers_;
  std::map<Point, std::vector<FunctionId>> callees_;
  Table<ObjectId, FactId> escapes_;
  Table<PointerId, Pointer> pointers_;
  boost::unordered_flat_map<uint32_t, PointerId> pointer_ids_;
  Table<ObjectId, std::vector<PointerId>> pointers_to_;
  /// Those of them that still have loads.
  Table<ObjectId, std::vector<PointerId>> read_through_;
  // What has been followed already.
  boost::unordered_flat_set<uint32_t> escaped_sets_;
  boost::unordered_flat_set<Region, RegionHash> written_;
  std::set<std::pair<uint32_t, Access>> stored_;
  std::map<FunctionId, Spelling> spellings_;
};

Origins::Origins(const Solution &solution, const Names &names)
    : search_(std::make_unique<Search>(solution, names)) {}
Origins::~Origins() = default;

std::optional<Origin> Origins::of_value(FunctionId function, RegisterId reg) {
  return search_->origin(search_->value(function, reg));
}

std::optional<Origin> Origins::of_escape(ObjectId object) {
  return search_->origin(search_->escape(object));
}

const Cause *Origins::cause_of(FunctionId function, RegisterId reg) const {
  const FactId fact = search_->value(function, reg);
  return fact ? &search_->cause(fact) : nullptr;
}

Cause cause_at(const Program &program, const Names &names, Point point) {
  const Function &function = program.functions[point.function];
  const std::vector<Statement> &block = function.blocks[point.block].statements;
  const Statement &own = block[point.index];
  if (point.function == program.start)
    return {CauseKind::Startup};
  if (function.synthetic)
    return {CauseKind::Model, names.function(point.function), own.position};
  Cause cause{CauseKind::FixedAddress, "", own.position};
  size_t first = point.index;
  while (first > 0 && block[first - 1].origin == own.origin)
    --first;
  for (size_t i = first; i < block.size() && block[i].origin == own.origin; ++i) {
    if (is_library_call(program, block[i]))
      return {CauseKind::Model, names.object(block[i].operands[0].object()), own.position};
    if (block[i].op == Op::Escape || block[i].op == Op::Yield)
      cause.kind = CauseKind::Assembly;
  }
  return cause;
}

Cause cause_of_call(const Program &program, const Names &names, Point call, ObjectId callee) {
  return {program.objects[callee].function ? CauseKind::Exported : CauseKind::NoBody,
          names.object(callee), statement_at(program, call).position};
}

} // namespace lfcpa::cli
