// Tables that refer to each other by index: dereferences and calls to sets, sets to locations,
// locations to objects. Each row is written as it is made, on a line of its own, so that the
// document of a large program needs no more memory than its text.
#include "report/json.h"

#include "report/mentions.h"
#include "report/set_table.h"
#include "report/stats.h"
#include "report/text.h"
#include "report/uses.h"

#include <nlohmann/json.hpp>
#include <numeric>

namespace lfcpa {
namespace {

using Json = nlohmann::ordered_json;

/// Raised when a field changes its meaning or goes away, not when one is added.
constexpr int kVersion = 1;
/// A set with no more members than this is also written out where it is used.
constexpr size_t kInlineMembers = 16;

/// A JSON array, as text.
class Rows {
public:
  void add(const Json &row) { text_ += (size_++ == 0 ? "\n  " : ",\n  ") + row.dump(); }
  size_t size() const { return size_; }
  std::string text() const { return "[" + text_ + "]"; }

private:
  std::string text_;
  size_t size_ = 0;
};

Json bound(int64_t bytes) { return bytes >= kEndless ? Json() : Json(bytes); }

class Document {
public:
  Document(const Solution &solution, const Names &names)
      : solution_(solution), program_(solution.program()), names_(names), table_(names) {}

  std::string text() {
    const std::vector<FunctionId> reached = functions_by_position(solution_);
    for (FunctionId function : reached)
      for (ContextId context : solution_.contexts(function))
        context_numbers_.emplace(context, context_numbers_.size());
    for (FunctionId function : reached)
      add_function(function);
    for (FunctionId function : reached)
      for_each_statement(program_, function, [&](Point point, const Statement &statement) {
        for (const Operand &operand : statement.operands)
          if (const ObjectId id = operand.object(); id && id.index >= kSpecialObjects &&
                                                    !program_.objects[id].artificial &&
                                                    solution_.reached(point))
            object(id);
      });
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
    const auto field = [&](const char *key, const Rows &rows) {
      text += std::string(",\n\"") + key + "\":" + rows.text();
    };
    field("functions", functions_);
    field("dereferences", dereferences_);
    field("calls", calls_);
    field("contexts", contexts_);
    field("sets", sets());
    field("locations", locations());
    field("objects", objects_);
    return text + "}\n";
  }

private:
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
    const std::vector<MemberId> &members = table_.sets()[id].members;
    if (members.size() <= kInlineMembers) {
      Json &names = row["pointees"] = Json::array();
      for (MemberId member : members)
        names.push_back(valid_utf8(table_.members()[member].name));
    }
    return row;
  }

  void add_function(FunctionId function) {
    const Spelling spelling(program_, names_, function);
    for (const PointerUse &use : pointer_uses(solution_, function)) {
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
      (use.is_call() ? calls_ : dereferences_)
          .add(with_set(std::move(row), use.pointees, spelling.pointee(use.pointer())));
    }
    Json contexts = Json::array();
    for (ContextId context : solution_.contexts(function)) {
      contexts.push_back(contexts_.size());
      add_context(spelling, function, context);
    }
    const Fallbacks taken = solution_.fallbacks(function);
    Json fallbacks = Json::array();
    for (const auto &[name, flag] : {std::pair{"merged_contexts", taken.merged_contexts},
                                     {"flow_insensitive_memory", taken.flow_insensitive_memory},
                                     {"pre_analysis", taken.pre_analysis}})
      if (flag)
        fallbacks.push_back(name);
    const ObjectId own = program_.functions[function].object;
    functions_.add({{"name", function_name(function)},
                    {"position", position(program_.objects[own].position)},
                    {"object", object(own)},
                    {"exact", !taken.any()},
                    {"fallbacks", fallbacks},
                    {"contexts", contexts}});
  }

  void add_context(const Spelling &spelling, FunctionId function, ContextId context) {
    Json callers = Json::array();
    bool entry = solution_.is_entry(context);
    for (const CallEdge &edge : solution_.callers(context)) {
      if (edge.call.function == program_.start) {
        entry = true;
        continue;
      }
      const auto number = context_numbers_.find(edge.caller);
      callers.push_back(
          {{"function", function_name(edge.call.function)},
           {"context", number == context_numbers_.end() ? Json() : Json(number->second)},
           {"position", position(statement_at(program_, edge.call).position)}});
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
    contexts_.add({{"function", function_name(function)},
                   {"entry", entry},
                   {"callers", callers},
                   {"arguments", arguments}});
  }

  /// The index of an object's row, which is added on first use.
  size_t object(ObjectId id) {
    const auto [entry, fresh] = object_numbers_.try_emplace(id, objects_.size());
    if (!fresh)
      return entry->second;
    const Object &object = program_.objects[id];
    const bool special = object.kind == ObjectKind::Special;
    objects_.add({{"name", valid_utf8(names_.object(id))},
                  {"kind", kind_name(object.kind)},
                  {"symbol", object.symbol.empty() ? Json() : Json(valid_utf8(object.symbol))},
                  {"position", position(object.position)},
                  {"type", object.type ? Json(valid_utf8(names_.type(object.type))) : Json()},
                  {"size", bound(object.size)},
                  {"escaped", !special && solution_.escaped(id)}});
    return entry->second;
  }

  Rows sets() const {
    Rows rows;
    for (const NamedSet &set : table_.sets()) {
      Json members = Json::array();
      for (MemberId member : set.members)
        members.push_back(member.index);
      rows.add({{"locations", std::move(members)}, {"approximated", set.approximated}});
    }
    return rows;
  }

  Rows locations() {
    Rows rows;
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
      rows.add(row);
    }
    return rows;
  }

  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  SetTable table_;
  std::map<ContextId, size_t> context_numbers_;
  std::map<ObjectId, size_t> object_numbers_;
  Rows functions_, dereferences_, calls_, contexts_, objects_;
};

} // namespace

std::string json_text(const Solution &solution, const Names &names) {
  return Document(solution, names).text();
}

} // namespace lfcpa
