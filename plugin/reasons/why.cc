#include "reasons/why.h"

#include "expressions/watch.h"
#include "ir/type_queries.h"
#include "report/spelling.h"
#include "report/uses.h"

#include <algorithm>
#include <set>

namespace lfcpa::cli {
namespace {

constexpr size_t kNone = SIZE_MAX;
/// The search keeps at most this many values.
constexpr size_t kMaxLinks = 500'000;

/// A value that holds the pointee, at the statement that hands it on.
struct Link {
  Occurrence user;
  Operand value;
  /// Where in the object it points here; later steps may move it.
  Location pointee;
  /// The link that it is handed to.
  size_t next = kNone;
  /// The link whose defining call the search is within, if it went into a callee.
  size_t within = kNone;
};

class Search {
public:
  Search(const Solution &solution, const Names &names, ObjectId pointee, bool coarse)
      : solution_(solution), program_(solution.program()), names_(names), object_(pointee),
        coarse_(coarse), stores_(solution, pointee, coarse), model_(program_, solution.model()) {}

  std::vector<Reason> run(const std::vector<Occurrence> &starts, const Location &pointee) {
    for (const Occurrence &start : starts)
      follow({start, statement(start).operands.front(), pointee});
    for (size_t index = 0; index < links_.size() && links_.size() < kMaxLinks; ++index)
      if (std::optional<Reason> source = expand(index))
        return chain(*source, index);
    return {};
  }

private:
  const Statement &statement(Occurrence occurrence) const {
    return statement_at(program_, occurrence.point);
  }

  const Spelling &spelling(FunctionId function) {
    return spellings_.try_emplace(function, program_, names_, function).first->second;
  }
  std::string spell(const Link &link) {
    return spelling(link.user.point.function).value(link.value);
  }

  std::optional<Point> definition(FunctionId function, RegisterId reg) {
    auto [entry, fresh] = definitions_.try_emplace(function);
    auto &points = entry->second;
    if (fresh) {
      points.resize(program_.functions[function].registers.size());
      for_each_statement(program_, function, [&](Point point, const Statement &defining) {
        for (RegisterId result : defining.results)
          if (result)
            points[result] = point;
      });
    }
    return points[reg];
  }

  /// Queues `link` for each location of its value that its statement makes into `link.pointee`.
  void follow(Link link) {
    const Statement &user = statement(link.user);
    const Pointees set = stores_.set_of(link.user, link.value);
    if (coarse_)
      link.within = kNone;
    const Offsets wanted = link.pointee.offsets;
    const bool keeps_offset = !coarse_ && user.op != Op::And && user.op != Op::Or &&
                              user.op != Op::Mix &&
                              (user.op != Op::Offset || link.value == user.operands[0]);
    const Occurrence call = link.within == kNone ? Occurrence() : calls_.at(link.within);
    for (const Location &from : with_key(set.locations, object_, &Location::object)) {
      const Location moved = user.op == Op::Offset ? model_.shift(from, user.step) : from;
      link.pointee = from;
      if ((!keeps_offset || overlaps(moved.offsets, 1, wanted, 1)) &&
          (!link.value.reg() || seen_.emplace(link.user.context, link.value, from, call).second))
        links_.push_back(link);
    }
  }

  Reason at(Point point, std::string text) const {
    const Position position = statement_at(program_, point).position;
    return {position.file ? position : program_.functions[point.function].end, point.function,
            std::move(text)};
  }

  /// Queues what can have supplied a link's value. Returns how it was made, if it starts here.
  std::optional<Reason> expand(size_t index) {
    const Link link = links_[index];
    const RegisterId reg = link.value.reg();
    if (!reg && link.value.kind == Operand::Kind::Integer && object_ == kUnknown)
      return at(link.user.point, "the number " + spell(link) + " is no known address");
    if (!reg)
      return Reason();
    const FunctionId id = link.user.point.function;
    const Function &function = program_.functions[id];
    if (const std::optional<Point> point = definition(id, reg))
      return expand_definition(index, {link.user.context, *point});
    const auto parameter = std::ranges::find(function.parameters, reg);
    if (parameter != function.parameters.end() || reg == function.variadic)
      return expand_parameter(index, parameter - function.parameters.begin());
    const VariableId variable = function.registers[reg].variable;
    Reason reason = at(link.user.point, spell(link) + " has no value yet");
    if (variable)
      reason.position = function.variables[variable].position;
    return reason;
  }

  std::optional<Reason> expand_parameter(size_t index, size_t lane) {
    const Link link = links_[index];
    const FunctionId id = link.user.point.function;
    const Function &function = program_.functions[id];
    const bool rest = lane == function.parameters.size();
    for (const CallEdge &edge : solution_.callers(link.user.context)) {
      const Occurrence call{edge.caller, edge.call};
      if (link.within != kNone && calls_.at(link.within) != call)
        continue;
      const auto &operands = statement(call).operands;
      if (object_ == kUnknown && !rest && lane + 1 >= operands.size())
        return program_.functions[call.point.function].synthetic
                   ? from_outside(link)
                   : at(call.point, "the call passes no value for " + spell(link));
      for (size_t i = lane + 1; i < operands.size() && (rest || i == lane + 1); ++i)
        follow({call, operands[i], link.pointee, index,
                link.within == kNone ? kNone : links_[link.within].within});
    }
    if (object_ == kUnknown && link.within == kNone && solution_.is_entry(link.user.context))
      return from_outside(link);
    return {};
  }

  Reason from_outside(const Link &link) {
    const FunctionId id = link.user.point.function;
    const ObjectId object = program_.functions[id].object;
    return {object ? program_.objects[object].position : Position(), id,
            "outside code calls " + names_.function(id) + " and passes " + spell(link)};
  }

  /// Zero is null, so a number can also begin where integer arithmetic is done on null.
  bool counts_from_zero(Occurrence defined) {
    const Statement &defining = statement(defined);
    const Function &function = program_.functions[defined.point.function];
    return (defining.op == Op::Offset || defining.op == Op::Or || defining.op == Op::Mix) &&
           is_number(program_, function.registers[defining.results[0]]) &&
           stores_.set_of(defined, Operand::of(defining.results[0])).number &&
           std::ranges::any_of(defining.operands, [&](const Operand &operand) {
             return stores_.set_of(defined, operand).holds(kNull);
           });
  }

  std::optional<Reason> expand_definition(size_t index, Occurrence defined) {
    const Statement &defining = statement(defined);
    if (defining.op == Op::Call)
      return expand_call(index, defined);
    if (defining.op == Op::Load)
      return expand_load(index, defined);
    if (object_ == kAnywhere && defining.op != Op::Phi && defining.op != Op::Assign &&
        !defining.operands.empty() &&
        !stores_.set_of(defined, defining.operands[0]).holds(kAnywhere))
      return at(defined.point,
                spelling(defined.point.function).statement(defining) + " leaves its array");
    if (object_ == kUnknown && counts_from_zero(defined))
      return at(defined.point, "arithmetic gives a number that is no known address");
    for (const Operand &operand : defining.operands)
      follow({defined, operand, links_[index].pointee, index, links_[index].within});
    return {};
  }

  std::optional<Reason> expand_call(size_t index, Occurrence call) {
    const Link link = links_[index];
    const Statement &calling = statement(call);
    const size_t lane =
        std::ranges::find(calling.results, link.value.reg()) - calling.results.begin();
    if (object_ == kUnknown)
      for (const Location &target : stores_.set_of(call, calling.operands[0]).locations)
        if (const Object &callee = program_.objects[target.object];
            target.object == kUnknown ||
            (callee.kind == ObjectKind::Function && (!callee.function || callee.replaceable)))
          return at(call.point, spelling(call.point.function).statement(calling) +
                                    ", which is outside the analysed code");
    calls_[index] = call;
    for (ContextId callee : stores_.callees(call))
      for (Point exit : stores_.exits(callee))
        if (const Statement &leaving = statement_at(program_, exit);
            leaving.op == Op::Return && lane < leaving.operands.size())
          follow({{callee, exit}, leaving.operands[lane], link.pointee, index, index});
    return {};
  }

  /// Whether a region holds the pointee before anything is stored there.
  bool starts_with(const Region &region, const Location &pointee) const {
    const Object &object = program_.objects[region.location.object];
    bool covered = false;
    for (const Initializer &part : object.initializers) {
      if (!overlaps(Offsets::at(part.offset), part.size, region.location.offsets, region.size))
        continue;
      covered = region.location.offsets.exact();
      if (shown_as(part.target) == object_ &&
          (!has_cells(program_.objects[object_]) ||
           overlaps(part.target_offsets, 1, pointee.offsets, 1)))
        return true;
    }
    return !covered && shown_as(object.fill) == object_;
  }

  static ObjectId shown_as(ObjectId id) { return id == kNumber ? kUnknown : id; }

  std::optional<Reason> expand_load(size_t index, Occurrence load) {
    const Link link = links_[index];
    const Statement &loading = statement(load);
    const Suppliers suppliers = stores_.suppliers(load);
    const std::vector<Footprint> read = stores_.footprints(load);
    for (const Footprint &footprint : read) {
      const Object &object = program_.objects[footprint.region.location.object];
      if (suppliers.initial && starts_with(footprint.region, link.pointee))
        return Reason{object.position, object.function,
                      names_.cell(footprint.region) + " starts as " +
                          (has_cells(program_.objects[object_]) ? "a pointer to " : "") +
                          names_.location(link.pointee, pointee_type(program_, loading.type))};
    }
    for (const Occurrence &store : suppliers.stores)
      follow({store, statement(store).operands[1], link.pointee, index,
              store.context == load.context ? link.within : kNone});
    // What is read through one of these is the same again.
    if (object_ == kUnknown || object_ == kUninitialized || object_ == kAnywhere)
      follow({load, loading.operands[0], link.pointee, index, link.within});
    if (object_ == kUnknown && (coarse_ || suppliers.stores.empty()))
      for (const Footprint &footprint : read)
        if (const ObjectId id = footprint.region.location.object; solution_.escaped(id))
          return Reason{program_.objects[id].position, program_.objects[id].function,
                        "outside code can write " + names_.cell(footprint.region) +
                            ", which it can name or has been given"};
    return {};
  }

  /// The memory that a store through a pointer has in common with the load that it supplies.
  std::string shared_cell(const Link &store) {
    const Link &loaded = links_[store.next];
    const Point load = *definition(loaded.user.point.function, loaded.value.reg());
    const std::vector<Footprint> read = stores_.footprints({loaded.user.context, load});
    if (statement(store.user).operands[0].reg())
      for (const Footprint &written : stores_.footprints(store.user))
        for (const Footprint &footprint : read)
          if (regions_meet(written.region, footprint.region))
            return ", which writes " + names_.cell(written.region.location.offsets.exact()
                                                       ? written.region
                                                       : footprint.region);
    return "";
  }

  /// What a link's statement does with its value. Empty for the moves between temporaries.
  std::string describe(const Link &link, bool first) {
    const Statement &user = statement(link.user);
    const Function &function = program_.functions[link.user.point.function];
    const Spelling &words = spelling(link.user.point.function);
    if (user.origin >= kFirstAddedOrigin)
      return !first                  ? ""
             : user.op == Op::Assign ? "on some path nothing is assigned before this line"
                                     : "the expression itself takes this address";
    if (user.op == Op::Call) {
      const Link &parameter = links_[link.next];
      const FunctionId callee = parameter.user.point.function;
      return spell(link) + " is passed to " + names_.function(callee) +
             (is_named(callee, parameter.value.reg()) ? " as " + spell(parameter) : "");
    }
    if (user.op == Op::Return)
      return names_.function(link.user.point.function) + " returns " + spell(link);
    if (user.op == Op::Allocate)
      return names_.object(object_) + " is allocated";
    if (user.op == Op::Store)
      return words.statement(user) + shared_cell(link);
    if (!first && (user.op == Op::Phi || function.synthetic))
      return "";
    if (user.op == Op::Load)
      return words.accessed(user).text + " is read through a pointer that can be " +
             names_.object(object_);
    if (!user.results.empty() && is_named(link.user.point.function, user.results.front()))
      return words.statement(user);
    return first ? "the value " + spell(link) : "";
  }

  bool is_named(FunctionId function, RegisterId reg) const {
    return reg && program_.functions[function].registers[reg].variable;
  }

  std::vector<Reason> chain(const Reason &source, size_t first) {
    std::vector<Reason> reasons;
    const auto add = [&](Reason reason) {
      const bool repeats = !reasons.empty() && reasons.back().text == reason.text &&
                           reasons.back().position == reason.position;
      if (!reason.text.empty() && !repeats)
        reasons.push_back(std::move(reason));
    };
    add(source);
    for (size_t index = first; index != kNone; index = links_[index].next) {
      const Link &link = links_[index];
      const FunctionId function = link.user.point.function;
      // A load or a call that gives a variable its value is no link, but belongs to the story.
      if (is_named(function, link.value.reg()))
        if (const auto point = definition(function, link.value.reg()))
          if (const Statement &made = statement_at(program_, *point);
              (made.op == Op::Load || made.op == Op::Call) &&
              !(index == first && made.op == Op::Call))
            add(at(*point, spelling(function).statement(made)));
      add(at(link.user.point, describe(link, reasons.empty())));
    }
    return reasons;
  }

  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  ObjectId object_;
  bool coarse_;
  StoreFinder stores_;
  MemoryModel model_;
  std::vector<Link> links_;
  std::set<std::tuple<ContextId, Operand, Location, Occurrence>> seen_;
  /// By link: the call that defines its value.
  std::map<size_t, Occurrence> calls_;
  std::map<FunctionId, Table<RegisterId, std::optional<Point>>> definitions_;
  std::map<FunctionId, Spelling> spellings_;
};

} // namespace

Explanation explain(const Solution &solution, const Names &names,
                    const std::vector<Occurrence> &starts, const Location &pointee) {
  Explanation found{Search(solution, names, pointee.object, false).run(starts, pointee)};
  if (found.reasons.empty())
    found = {Search(solution, names, pointee.object, true).run(starts, pointee), true};
  return found;
}

} // namespace lfcpa::cli
