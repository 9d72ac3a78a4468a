// Tables that refer to each other by index: dereferences and calls to sets, sets to locations,
// locations to objects. Each row is written as it is made, on a line of its own, so that the
// document of a large program is never in memory.
#include "report/json.h"

#include "report/mentions.h"
#include "report/set_table.h"
#include "report/stats.h"
#include "report/text.h"
#include "report/uses.h"

#include <charconv>
#include <nlohmann/json.hpp>
#include <numeric>

namespace lfcpa {
namespace {

using Json = nlohmann::ordered_json;

/// Raised when a field changes its meaning or goes away, not when one is added.
constexpr int kVersion = 1;
/// A set with no more members than this is also written out where it is used.
constexpr size_t kInlineMembers = 16;

/// A field of the document whose value is an array. `fill` gives the rows, as text.
void write_rows(const Sink &out, const std::string &key, const Producer &fill) {
  out(",\n\"" + key + "\":[");
  bool first = true;
  fill([&](std::string_view row) {
    out(std::exchange(first, false) ? "\n  " : ",\n  ");
    out(row);
  });
  out("]");
}

Json bound(int64_t bytes) { return bytes >= kEndless ? Json() : Json(bytes); }

class Document {
public:
  Document(const Solution &solution, const Names &names)
      : solution_(solution), program_(solution.program()), names_(names), table_(names) {}

  void write(const Sink &out) {
    const std::vector<FunctionId> reached = functions_by_position(solution_);
    for (FunctionId function : reached)
      for (ContextId context : solution_.contexts(function))
        context_numbers_.emplace(context, context_numbers_.size());
    const auto write_each = [&](const char *key, const auto &add) {
      write_rows(out, key, [&](const Sink &rows) {
        for (FunctionId function : reached)
          add(function, rows);
      });
    };
    out(head());
    write_each("functions", [&](FunctionId id, const Sink &rows) { add_function(id, rows); });
    write_each("dereferences", [&](FunctionId id, const Sink &rows) { add_uses(id, false, rows); });
    write_each("calls", [&](FunctionId id, const Sink &rows) { add_uses(id, true, rows); });
    write_each("contexts", [&](FunctionId id, const Sink &rows) {
      const Spelling spelling(program_, names_, id);
      for (ContextId context : solution_.contexts(id))
        add_context(spelling, id, context, rows);
    });
    write_rows(out, "sets", [&](const Sink &rows) { add_sets(rows); });
    write_rows(out, "locations", [&](const Sink &rows) { add_locations(rows); });
    for (FunctionId function : reached)
      number_named_objects(function);
    write_rows(out, "objects", [&](const Sink &rows) { add_objects(rows); });
    out("}\n");
  }

private:
  /// The fields before the tables, without the closing brace.
  std::string head() const {
    Json statistics = Json::object();
    for (const Statistic &statistic : lfcpa::statistics(solution_))
      statistics[statistic.key] = statistic.value;
    std::string text = Json{
        {"format", "lfcpa"},
        {"version", kVersion},
        {"generator", "lfcpa " LFCPA_VERSION},
        {"model", solution_.model() == Model::Paper ? "paper" : "addressable"},
        {"whole_program", program_.closed},
        {"pointer_size", program_.pointer_size},
        {"statistics",
         statistics}}.dump();
    text.pop_back();
    return text;
  }

  void number_named_objects(FunctionId function) {
    for_each_statement(program_, function, [&](Point point, const Statement &statement) {
      for (const Operand &operand : statement.operands)
        if (const ObjectId id = operand.object(); id && id.index >= kSpecialObjects &&
                                                  !program_.objects[id].artificial &&
                                                  solution_.reached(point))
          object(id);
    });
  }

  Json position(Position position) const {
    if (!position.file)
      return {};
    return {{"file", valid_utf8(program_.files[position.file].path)},
            {"line", position.line},
            {"column", position.column}};
  }

  Json function_name(FunctionId function) const { return valid_utf8(names_.function(function)); }

  /// Adds the fields that give a pointer's set.
  Json with_set(Json row, const Pointees &pointees, TypeId pointee) {
    const SetId id = table_.add(pointees, pointee);
    row["set"] = id.index;
    row["approximated"] = pointees.approximated;
    const auto is_long = [&](PieceId piece) {
      return table_.pieces()[piece].size() > kInlineMembers;
    };
    if (std::ranges::any_of(table_.sets()[id].pieces, is_long))
      return row;
    if (const std::vector<MemberId> members = table_.members_of(id);
        members.size() <= kInlineMembers) {
      Json &names = row["pointees"] = Json::array();
      for (MemberId member : members)
        names.push_back(valid_utf8(table_.members()[member].name));
    }
    return row;
  }

  void add_uses(FunctionId function, bool calls, const Sink &rows) {
    const Spelling spelling(program_, names_, function);
    for (const PointerUse &use : pointer_uses(solution_, function)) {
      if (use.is_call() != calls)
        continue;
      const Statement &statement = *use.statement;
      Json row{{"function", function_name(function)},
               {"position", position(statement.position)},
               {"pointer", valid_utf8(spelling.value(use.pointer()))}};
      if (use.is_call()) {
        row["indirect"] = use.is_indirect_call();
      } else {
        row["expression"] = valid_utf8(spelling.accessed(statement).text);
        row["access"] = statement.writes ? "write" : "read";
      }
      rows(with_set(std::move(row), use.pointees, spelling.pointee(use.pointer())).dump());
    }
  }

  void add_function(FunctionId function, const Sink &rows) {
    Json contexts = Json::array();
    for (ContextId context : solution_.contexts(function))
      contexts.push_back(context_numbers_.at(context));
    const Fallbacks taken = solution_.fallbacks(function);
    Json fallbacks = Json::array();
    for (const auto &[name, flag] : {std::pair{"merged_contexts", taken.merged_contexts},
                                     {"flow_insensitive_memory", taken.flow_insensitive_memory},
                                     {"pre_analysis", taken.pre_analysis}})
      if (flag)
        fallbacks.push_back(name);
    const ObjectId own = program_.functions[function].object;
    rows(Json{{"name", function_name(function)},
              {"position", position(program_.objects[own].position)},
              {"object", object(own)},
              {"exact", !taken.any()},
              {"fallbacks", fallbacks},
              {"contexts", contexts}}
             .dump());
  }

  /// A call is listed once for each context that it enters, which can be millions in all.
  const std::string &caller_text(const CallEdge &edge) {
    const auto [entry, fresh] =
        callers_.try_emplace({edge.caller, edge.call.block, edge.call.index});
    if (fresh) {
      const auto number = context_numbers_.find(edge.caller);
      entry->second =
          Json{{"function", function_name(edge.call.function)},
               {"context", number == context_numbers_.end() ? Json() : Json(number->second)},
               {"position", position(statement_at(program_, edge.call).position)}}
              .dump();
    }
    return entry->second;
  }

  void add_context(const Spelling &spelling, FunctionId function, ContextId context,
                   const Sink &rows) {
    std::string callers;
    bool entry = solution_.is_entry(context);
    for (const CallEdge &edge : solution_.callers(context)) {
      if (edge.call.function == program_.start) {
        entry = true;
        continue;
      }
      callers += callers.empty() ? "" : ",";
      callers += caller_text(edge);
    }
    Json arguments = Json::array();
    for (RegisterId parameter : program_.functions[function].parameters) {
      if (!parameter)
        continue;
      const Operand operand = Operand::of(parameter);
      const auto set = solution_.pointees(function, parameter, context);
      if (set && carries_pointer(program_, spelling.type(operand), set))
        arguments.push_back(with_set({{"pointer", valid_utf8(spelling.value(operand))}}, *set,
                                     spelling.pointee(operand)));
    }
    rows(R"({"function":)" + function_name(function).dump() + R"(,"entry":)" + Json(entry).dump() +
         R"(,"callers":[)" + callers + R"(],"arguments":)" + arguments.dump() + "}");
  }

  /// The index of an object's row, which it gets on first use.
  size_t object(ObjectId id) {
    const auto [entry, fresh] = object_numbers_.try_emplace(id, objects_.size());
    if (fresh)
      objects_.push_back(id);
    return entry->second;
  }

  void add_objects(const Sink &rows) const {
    for (ObjectId id : objects_) {
      const Object &object = program_.objects[id];
      const bool special = object.kind == ObjectKind::Special;
      rows(Json{{"name", valid_utf8(names_.object(id))},
                {"kind", kind_name(object.kind)},
                {"symbol", object.symbol.empty() ? Json() : Json(valid_utf8(object.symbol))},
                {"position", position(object.position)},
                {"type", object.type ? Json(valid_utf8(names_.type(object.type))) : Json()},
                {"size", bound(object.size)},
                {"escaped", !special && solution_.escaped(id)}}
               .dump());
    }
  }

  /// These numbers are most of a large document, so they go without a tree of JSON values.
  void add_sets(const Sink &rows) {
    constexpr size_t kDigitsAndComma = 11;
    table_.sort_members();
    std::vector<char> numbers;
    for (SetId id : table_.sets().ids()) {
      const std::vector<MemberId> members = table_.members_of(id);
      numbers.resize(std::max(numbers.size(), members.size() * kDigitsAndComma));
      char *end = numbers.data();
      for (MemberId member : members) {
        if (end != numbers.data())
          *end++ = ',';
        end = std::to_chars(end, numbers.data() + numbers.size(), member.index).ptr;
      }
      rows(R"({"locations":[)" + std::string(numbers.data(), end) + R"(],"approximated":)" +
           (table_.sets()[id].approximated ? "true}" : "false}"));
    }
  }

  void add_locations(const Sink &rows) {
    for (const NamedLocation &member : table_.members()) {
      const Offsets &offsets = member.location.offsets;
      Json row{{"name", valid_utf8(member.name)},
               {"object", object(member.location.object)},
               {"offset", offsets.first}};
      if (!offsets.exact()) {
        const bool bounded = offsets.spread == Spread::Bounded;
        row["stride"] = std::gcd(offsets.stride, offsets.inner_stride);
        row["span"] = bounded ? bound(offsets.span + offsets.inner_span) : Json();
      }
      rows(row.dump());
    }
  }

  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  SetTable table_;
  boost::unordered_flat_map<ContextId, size_t> context_numbers_;
  boost::unordered_flat_map<ObjectId, size_t> object_numbers_;
  boost::unordered_flat_map<std::tuple<ContextId, BlockId, uint32_t>, std::string> callers_;
  std::vector<ObjectId> objects_;
};

} // namespace

void write_json(const Solution &solution, const Names &names, const Sink &out) {
  Document(solution, names).write(out);
}

std::string json_text(const Solution &solution, const Names &names) {
  std::string text;
  write_json(solution, names, [&](std::string_view piece) { text += piece; });
  return text;
}

} // namespace lfcpa
