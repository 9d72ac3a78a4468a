#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "ir/library.h"
#include "report/uses.h"

#include "tables.h"

namespace lfcpa::checker {
namespace {

std::string object_name(const Program &program, ObjectId id) {
  static constexpr std::array kSpecial{"null", "?", "unknown", "number", "T", "", ""};
  const Object &object = program.objects[id];
  if (object.kind == ObjectKind::Special)
    return kSpecial.at(id.index);
  if (object.name.empty()) {
    const char *kind = object.kind == ObjectKind::Heap     ? "heap"
                       : object.kind == ObjectKind::String ? "string"
                                                           : "temporary";
    return kind + ("@" + std::to_string(object.position.line)) + "#" + std::to_string(id.index);
  }
  if (object.kind != ObjectKind::Local || !object.function)
    return object.name;
  return program.objects[program.functions[object.function].object].name + "::" + object.name;
}

/// The objects that a call allocates by way of `body`, if that stands for a library function.
void add_library_objects(const Program &program, FunctionId body, std::vector<uint32_t> &objects) {
  const Function &function = program.functions[body];
  if (!function.synthetic && !(function.original && program.functions[function.original].synthetic))
    return;
  for_each_statement(program, body, [&](Point, const Statement &statement) {
    if (statement.op == Op::Allocate)
      objects.push_back(statement.operands[0].object().index);
  });
}

/// Only the statement that makes such an object names it.
bool is_alloca(const Program &program, const Statement &statement) {
  const ObjectId id = statement.op == Op::Assign && !statement.operands.empty()
                          ? statement.operands[0].object()
                          : ObjectId();
  return id && program.objects[id].kind == ObjectKind::Local && program.objects[id].many;
}

template <class T>
uint32_t append_array(std::string &bytes, const T &array) {
  bytes.resize((bytes.size() + alignof(int64_t) - 1) / alignof(int64_t) * alignof(int64_t));
  const size_t start = bytes.size();
  bytes.append(reinterpret_cast<const char *>(array.data()), array.size() * sizeof array[0]);
  return static_cast<uint32_t>(start);
}

uint32_t flags_for(const Object &object, ObjectId id, bool in_source) {
  if (id == kNull || id == kUnknown)
    return id == kNull ? CHECK_NULL : CHECK_UNKNOWN;
  if (is_library_memory(object))
    return CHECK_LIBRARY_MEMORY;
  const bool symbol = (object.kind == ObjectKind::Global && !(object.defined && in_source)) ||
                      (object.kind == ObjectKind::Function && !object.function);
  return symbol ? CHECK_LIBRARY_SYMBOL : 0;
}

} // namespace

Tables::Tables(const Solution &first, size_t source_objects, const std::vector<Unit> &units)
    : program_(first.program()) {
  for (ObjectId id : program_.objects.ids()) {
    const Object &object = program_.objects[id];
    objects_.push_back({add_text(object_name(program_, id))});
    lists_.push_back(id.index);
    flags_.add(flags_for(object, id, id.index < source_objects));
  }
  for (const Unit &unit : units)
    add_unit(unit);
  for (FunctionId function : program_.functions.ids())
    if (!program_.functions[function].original)
      add_library_objects(program_, function, shared_allocations_);
  Table<FunctionId, std::vector<ObjectId>> locals(program_.functions.size());
  for (ObjectId id : program_.objects.ids())
    if (program_.objects[id].kind == ObjectKind::Local && program_.objects[id].function)
      locals[program_.objects[id].function].push_back(id);
  for (FunctionId function : program_.functions.ids()) {
    add_calls(first, function);
    if (const FunctionId original = program_.functions[function].original)
      add_copied_locals(function, locals[original], locals[function]);
  }
}

void Tables::add_unit(const Unit &unit) {
  const auto add_ids = [&](const auto &ids) {
    const auto begin = static_cast<uint32_t>(lists_.size());
    for (const auto id : ids)
      lists_.push_back(id.index);
    return begin;
  };
  units_.push_back(
      {add_ids(unit.functions), add_ids(unit.objects), static_cast<uint32_t>(sites_.size())});
  for (const Static &entry : unit.statics)
    if (const ObjectId id = unit.objects[entry.object]) {
      objects_[id.index].mergeable = entry.mergeable;
      flags_[id] &= ~CHECK_LIBRARY_SYMBOL;
    }
  for (const Site &site : unit.sites)
    sites_.push_back({add_text(site.description), {}});
}

void Tables::add_copied_locals(FunctionId copy, const std::vector<ObjectId> &originals,
                               std::vector<ObjectId> copies) {
  const auto key = [&](ObjectId id) {
    return std::tie(program_.objects[id].name, program_.objects[id].position);
  };
  std::vector<uint32_t> pairs;
  for (ObjectId original : originals) {
    const auto twin = std::ranges::find(copies, key(original), key);
    if (twin == copies.end())
      continue;
    pairs.insert(pairs.end(), {original.index, twin->index});
    copies.erase(twin);
  }
  calls_.push_back({copy.index, CHECK_LOCALS, {}, add_list(pairs)});
}

uint32_t Tables::add_text(const std::string &text) {
  const size_t start = text_.size();
  text_.append(text.c_str(), text.size() + 1);
  return static_cast<uint32_t>(start);
}

check_list Tables::add_list(const std::vector<uint32_t> &entries) {
  const auto begin = static_cast<uint32_t>(lists_.size());
  lists_.insert(lists_.end(), entries.begin(), entries.end());
  return {begin, static_cast<uint32_t>(lists_.size())};
}

void Tables::add_calls(const Solution &solution, FunctionId function) {
  struct Lists {
    std::vector<uint32_t> objects, redirects;
  };
  std::map<uint32_t, Lists> by_origin;
  std::set<uint32_t> modelled, calling;
  for_each_statement(program_, function, [&](Point at, const Statement &statement) {
    if (statement.op == Op::Allocate || is_alloca(program_, statement))
      by_origin[statement.origin].objects.push_back(statement.operands[0].object().index);
    if (is_library_call(program_, statement))
      modelled.insert(statement.origin);
    if (statement.op == Op::Call)
      calling.insert(statement.origin);
    if (statement.op != Op::Call || !statement.redirects)
      return;
    Lists &lists = by_origin[statement.origin];
    const Pointees callee = solution.pre_analysis(at, statement.operands[0]);
    for (const Redirect &redirect : program_.redirects[statement.redirects]) {
      // A function that only `unknown` stands for runs as itself, and not as the call's copy.
      if (callee.holds(kUnknown) && !callee.holds(program_.functions[redirect.from].object))
        continue;
      lists.redirects.insert(lists.redirects.end(), {redirect.from.index, redirect.to.index});
      add_library_objects(program_, redirect.to, lists.objects);
    }
  });
  // A library can be handed `malloc` as a callback, as an obstack is.
  for (uint32_t origin : modelled)
    if (calling.contains(origin) && !shared_allocations_.empty())
      std::ranges::copy(shared_allocations_, std::back_inserter(by_origin[origin].objects));
  const FunctionId original = program_.functions[function].original;
  for (const auto &[origin, lists] : by_origin) {
    calls_.push_back({function.index, origin, add_list(lists.objects), add_list(lists.redirects)});
    listed_calls_.emplace(original ? original : function, origin);
  }
}

uint32_t Tables::add_set(const Answer &answer) {
  const Pointees given = answer.pointees.value_or(Pointees());
  const auto [known, added] = set_ids_.try_emplace(
      {given.locations.data(), given.locations.size(), given.number, answer.absent}, sets_.size());
  if (!added)
    return known->second;
  uint32_t flags = answer.absent;
  std::vector<uint32_t> members;
  if (answer.pointees) {
    flags |= answer.pointees->number ? CHECK_NUMBER : 0;
    for (const Location &location : answer.pointees->locations) {
      const ObjectId object = location.object;
      const Offsets &at = location.offsets;
      flags |= flags_[object];
      const auto [entry, fresh] = location_ids_.try_emplace(location, locations_.size());
      if (fresh)
        locations_.push_back({at.first, at.stride, at.span, at.inner_stride, at.inner_span,
                              object.index, at.spread == Spread::Bounded});
      members.push_back(entry->second);
    }
  }
  sets_.push_back({add_list(members), flags});
  return known->second;
}

void Tables::add_analysis(const std::string &name, const Solution &solution,
                          const std::vector<Answer> &answers) {
  if (header_.analyses == CHECK_MAX_ANALYSES)
    throw std::length_error("too many analyses");
  const uint32_t analysis = header_.analyses++;
  header_.analysis_names[analysis] = add_text(name);
  for (ObjectId id : program_.objects.ids())
    if (id.index >= kSpecialObjects && solution.escaped(id))
      objects_[id.index].escaped |= 1U << analysis;
  set_ids_.clear();
  for (size_t site = 0; site < answers.size(); ++site)
    sites_[site].sets[analysis] = add_set(answers[site]);
}

void Tables::add_entries(const Solution &solution) {
  header_.by_context = header_.analyses - 1;
  for (FunctionId function : program_.functions.ids()) {
    std::vector<ContextId> own;
    std::ranges::copy_if(solution.contexts(function), std::back_inserter(own),
                         [&](ContextId id) { return solution.function_of(id) == function; });
    if (own.size() == 1)
      entries_[{CHECK_NO_CONTEXT, 0, function.index}] = own.front().index;
    const FunctionId original = program_.functions[function].original;
    for (ContextId caller : own)
      for (const CallEdge &edge : solution.callees(caller)) {
        const uint32_t origin = statement_at(program_, edge.call).origin;
        if (origin == 0)
          continue;
        // A model can make several calls for one of the source.
        const auto [entry, added] = entries_.try_emplace(
            {caller.index, origin, solution.function_of(edge.callee).index}, edge.callee.index);
        if (entry->second != edge.callee.index)
          entry->second = CHECK_NO_CONTEXT;
        listed_calls_.emplace(original ? original : function, origin);
      }
  }
}

void Tables::add_own_set(ContextId context, size_t site, const Answer &answer) {
  if (const uint32_t set = add_set(answer); set != sites_[site].sets[header_.by_context])
    own_sets_[{context.index, static_cast<uint32_t>(site), 0}] = set;
}

std::string Tables::bytes() const {
  check_header header = header_;
  header.call_count = static_cast<uint32_t>(calls_.size());
  header.site_count = static_cast<uint32_t>(sites_.size());
  std::string bytes(sizeof header, '\0');
  const auto append_rows = [&](const Rows &rows, uint32_t &count) {
    std::vector<check_row> all;
    for (const auto &[keys, value] : rows)
      all.push_back({{keys[0], keys[1], keys[2]}, value});
    count = static_cast<uint32_t>(all.size());
    return append_array(bytes, all);
  };
  header.entries = append_rows(entries_, header.entry_count);
  header.own_sets = append_rows(own_sets_, header.own_set_count);
  header.locations = append_array(bytes, locations_);
  header.sets = append_array(bytes, sets_);
  header.units = append_array(bytes, units_);
  header.sites = append_array(bytes, sites_);
  header.objects = append_array(bytes, objects_);
  header.calls = append_array(bytes, calls_);
  header.lists = append_array(bytes, lists_);
  header.text = append_array(bytes, text_);
  std::memcpy(bytes.data(), &header, sizeof header);
  return bytes;
}

} // namespace lfcpa::checker
