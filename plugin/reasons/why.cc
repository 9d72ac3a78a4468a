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
/// How much further it looks for a store of `unknown`, once it has read an object that has escaped.
constexpr size_t kLinksPastEscape = 5'000;

enum class Mode : uint8_t {
  Exact,
  /// Any integer prints as `unknown`, so a chain from one is sought only where no other is found.
  WithNumbers,
  /// By the pre-analysis.
  Coarse,
  /// The same, where any two accesses to the same bytes meet, as they do at a pun.
  Bytes,
};

/// Where a chain begins.
struct Source {
  Reason reason;
  /// For `unknown`: its root, or else the object whose escape leads further back.
  std::optional<Cause> cause;
  ObjectId escaped;
};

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
  /// On its way the value is cast from an integer, so a plain number will do.
  bool number = false;
  /// It is not handed on, but called, and the result is `unknown` because it is.
  bool called = false;
};

class Search {
public:
  Search(const Solution &solution, const Names &names, ObjectId pointee, Mode mode)
      : solution_(solution), program_(solution.program()), names_(names), object_(pointee),
        coarse_(mode >= Mode::Coarse), numbers_(mode != Mode::Exact),
        stores_(solution, pointee, coarse_, mode == Mode::Bytes) {}

  /// Sets `escaped` where the chain needs that of the object's escape before it.
  Explanation run(const std::vector<Start> &starts, const Location &pointee, ObjectId &escaped) {
    for (const Start &start : starts)
      follow({start.use, start.pointer, pointee});
    std::optional<Source> source;
    size_t index = 0;
    for (; index < links_.size() && links_.size() < most_links_; ++index)
      if ((source = expand(index)))
        break;
    if (!source && reserve_)
      std::tie(source, index) = *reserve_;
    if (!source)
      return {};
    escaped = source->escaped;
    return {true, chain(source->reason, index), coarse_, cause_of(*source, index)};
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
    link.number = object_ == kUnknown && set.number &&
                  (numbers_ || user.op == Op::Cast ||
                   (link.next != kNone && links_[link.next].number && user.op != Op::Load));
    const Offsets wanted = link.pointee.offsets;
    const bool keeps_offset = !coarse_ && user.op != Op::And && user.op != Op::Or &&
                              user.op != Op::Mix &&
                              (user.op != Op::Offset || link.value == user.operands[0]);
    const Occurrence call = link.within == kNone ? Occurrence() : calls_.at(link.within);
    for (const Location &from : with_key(set.locations, object_, &Location::object)) {
      const Location moved = user.op == Op::Offset ? stores_.model().shift(from, user.step) : from;
      link.pointee = from;
      if ((!keeps_offset || overlaps(moved.offsets, 1, wanted, 1)) &&
          (!link.value.reg() ||
           seen_.emplace(link.user.context, link.value, from, call, link.number).second))
        links_.push_back(link);
    }
  }

  Reason at(Point point, std::string text) const {
    const Position position = statement_at(program_, point).position;
    return {position.file ? position : program_.functions[point.function].end, point.function,
            std::move(text)};
  }

  Source from_cause(const Cause &cause, FunctionId function) const {
    return {{cause.position, function, cli::describe(cause)}, cause};
  }

  std::optional<Source> from_constant(const Link &link) {
    if (object_ != kUnknown)
      return Source();
    if (link.value.object() == kUnknown)
      return from_cause(cause_at(program_, names_, link.user.point), link.user.point.function);
    if (!link.number)
      return {};
    const Cause model = cause_at(program_, names_, link.user.point);
    if (model.kind == CauseKind::Model)
      return Source{
          at(link.user.point, model.subject + " gives a number that is no known address")};
    return Source{
        at(link.user.point, (link.value.object() ? "a number" : "the number " + spell(link)) +
                                " is no known address")};
  }

  /// Queues what can have supplied a link's value. Returns how it was made, if it starts here.
  std::optional<Source> expand(size_t index) {
    const Link link = links_[index];
    const RegisterId reg = link.value.reg();
    if (!reg)
      return from_constant(link);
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
    return Source{reason};
  }

  std::optional<Source> expand_parameter(size_t index, size_t lane) {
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
                   ? Source{from_outside(link), cause_at(program_, names_, call.point)}
                   : Source{at(call.point, "the call passes no value for " + spell(link)),
                            Cause{CauseKind::MissingArgument, names_.function(id),
                                  statement(call).position}};
      for (size_t i = lane + 1; i < operands.size() && (rest || i == lane + 1); ++i)
        follow({call, operands[i], link.pointee, index,
                link.within == kNone ? kNone : links_[link.within].within});
    }
    if (object_ == kUnknown && link.within == kNone && solution_.is_entry(link.user.context) &&
        function.object && solution_.escaped(function.object))
      return Source{from_outside(link), {}, function.object};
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

  std::optional<Source> expand_definition(size_t index, Occurrence defined) {
    const Statement &defining = statement(defined);
    if (defining.op == Op::Call)
      return expand_call(index, defined);
    if (defining.op == Op::Load)
      return expand_load(index, defined);
    if (object_ == kAnywhere && defining.op != Op::Phi && defining.op != Op::Assign &&
        !defining.operands.empty() &&
        !stores_.set_of(defined, defining.operands[0]).holds(kAnywhere))
      return Source{at(defined.point,
                       spelling(defined.point.function).statement(defining) + " leaves its array")};
    if (links_[index].number && counts_from_zero(defined))
      return Source{at(defined.point, "arithmetic gives a number that is no known address")};
    for (const Operand &operand : defining.operands)
      follow({defined, operand, links_[index].pointee, index, links_[index].within});
    return {};
  }

  std::optional<Source> expand_call(size_t index, Occurrence call) {
    const Link link = links_[index];
    const Statement &calling = statement(call);
    const size_t lane =
        std::ranges::find(calling.results, link.value.reg()) - calling.results.begin();
    if (object_ == kUnknown)
      for (const Location &target : stores_.set_of(call, calling.operands[0]).locations)
        if (is_outside_function(program_.objects[target.object]))
          return Source{at(call.point, spelling(call.point.function).statement(calling) +
                                           ", which is outside the analysed code"),
                        cause_of_call(program_, names_, call.point, target.object)};
    if (object_ == kUnknown)
      follow({call, calling.operands[0], link.pointee, index, link.within, false, true});
    calls_[index] = call;
    for (ContextId callee : stores_.callees(call))
      for (Point exit : stores_.exits(callee))
        if (const Statement &leaving = statement_at(program_, exit);
            leaving.op == Op::Return && lane < leaving.operands.size())
          follow({{callee, exit}, leaving.operands[lane], link.pointee, index, index});
    return {};
  }

  /// Whether a region holds the pointee before anything is stored there.
  bool starts_with(const Region &region, const Link &link) const {
    const Location &pointee = link.pointee;
    const auto shown_as = [&](ObjectId id) { return id == kNumber && link.number ? kUnknown : id; };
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

  std::optional<Source> expand_load(size_t index, Occurrence load) {
    const Link link = links_[index];
    const Statement &loading = statement(load);
    const Suppliers suppliers = stores_.suppliers(load);
    const std::vector<Footprint> read = stores_.footprints(load);
    for (const Footprint &footprint : read) {
      const Object &object = program_.objects[footprint.region.location.object];
      if (suppliers.initial && starts_with(footprint.region, link)) {
        Source source{{object.position, object.function,
                       names_.cell(footprint.region) + " starts as " +
                           (has_cells(program_.objects[object_]) ? "a pointer to " : "") +
                           names_.location(link.pointee, pointee_type(program_, loading.type))}};
        if (object_ == kUnknown && !link.number)
          source.cause = {object.fill == kUnknown ? CauseKind::Undefined : CauseKind::FixedAddress,
                          names_.object(footprint.region.location.object), object.position};
        return source;
      }
    }
    for (const Occurrence &store : suppliers.stores)
      follow({store, statement(store).operands[1], link.pointee, index,
              store.context == load.context ? link.within : kNone});
    // What is read through one of these is the same again.
    if (object_ == kUnknown || object_ == kUninitialized || object_ == kAnywhere)
      follow({load, loading.operands[0], link.pointee, index, link.within});
    if (object_ != kUnknown)
      return {};
    for (const Footprint &footprint : read) {
      const ObjectId id = footprint.region.location.object;
      if (id == kAnywhere || !solution_.escaped(id) || program_.objects[id].read_only)
        continue;
      const Source source{at(load.point, "outside code can write " + names_.cell(footprint.region) +
                                             ", which is read here"),
                          {},
                          id};
      if (coarse_ || suppliers.stores.empty())
        return source;
      if (!reserve_) {
        reserve_ = {source, index};
        most_links_ = std::min(most_links_, links_.size() + kLinksPastEscape);
      }
    }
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
          if (stores_.meet(written.region, footprint.region))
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
    if (is_added(user))
      return "";
    if (link.called)
      return "the call through " + spell(link) + " can be to outside code";
    if (user.op == Op::Cast && link.number)
      return "the number " + spell(link) + " is cast to a pointer";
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

  /// A chain from a plain number has its root where that becomes a pointer.
  std::optional<Cause> cause_of(const Source &source, size_t first) const {
    if (object_ != kUnknown || source.cause || source.escaped)
      return source.cause;
    for (size_t index = first; index != kNone; index = links_[index].next)
      if (const Statement &user = statement(links_[index].user); user.op == Op::Cast)
        return Cause{CauseKind::Cast, "", user.position};
    return Cause{CauseKind::Number, "", source.reason.position};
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
  bool numbers_;
  StoreFinder stores_;
  std::vector<Link> links_;
  size_t most_links_ = kMaxLinks;
  /// The first load from an object that has escaped, in case no store explains the value.
  std::optional<std::pair<Source, size_t>> reserve_;
  std::set<std::tuple<ContextId, Operand, Location, Occurrence, bool>> seen_;
  /// By link: the call that defines its value.
  std::map<size_t, Occurrence> calls_;
  std::map<FunctionId, Table<RegisterId, std::optional<Point>>> definitions_;
  std::map<FunctionId, Spelling> spellings_;
};

/// The shortest chain that `Origins` has for one of the pointers.
Explanation by_origins(Origins &origins, const std::vector<Start> &starts) {
  Explanation best;
  for (const Start &start : starts)
    if (auto origin = origins.of_value(start.use.point.function, start.pointer.reg());
        origin && (!best.cause || origin->reasons.size() < best.reasons.size()))
      best = {true, std::move(origin->reasons), true, origin->cause};
  return best;
}

} // namespace

Explanation explain(const Solution &solution, const Names &names, const std::vector<Start> &starts,
                    const Location &pointee) {
  const bool unknown = pointee.object == kUnknown;
  bool number = false, approximated = false;
  for (const Start &start : starts)
    if (const auto set = solution.pointees(start.use.point, start.pointer, {}, start.use.context)) {
      number |= set->number;
      approximated |= set->approximated;
    }
  ObjectId escaped;
  const auto search = [&](Mode mode) {
    return Search(solution, names, pointee.object, mode).run(starts, pointee, escaped);
  };
  std::optional<Origins> origins;
  Explanation found = search(Mode::Exact);
  if (!found.exists && unknown && number)
    found = search(Mode::WithNumbers);
  if (!found.exists && unknown)
    found = by_origins(origins.emplace(solution, names), starts);
  if (!found.exists)
    found = search(Mode::Coarse);
  if (!found.exists && solution.program().trusts_types)
    found = search(Mode::Bytes);
  if (escaped) {
    if (!origins)
      origins.emplace(solution, names);
    if (const std::optional<Origin> origin = origins->of_escape(escaped)) {
      found.reasons.insert(found.reasons.begin(), origin->reasons.begin(), origin->reasons.end());
      found.cause = origin->cause;
    }
  }
  if (unknown && !found.cause)
    found.cause = {approximated ? CauseKind::Fallback : CauseKind::Untraced};
  return found;
}

} // namespace lfcpa::cli
