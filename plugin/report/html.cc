// The page is page/index.html with its style, its script and one JSON value of data put in.
// Source text and names reach the page only through that value, and the script makes text nodes
// of them, so nothing in them can become markup.
#include "report/html.h"

#include "report/mentions.h"
#include "report/set_table.h"
#include "report/stats.h"
#include "report/text.h"
#include "report/uses.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

namespace lfcpa {
namespace {

using Json = nlohmann::json;

// Defines kIndexHtml, kStyleCss, kGraphJs and kPageJs. See mk/report.mk.
#include "report_page.inc"

/// How many of an object's pointer members the graph tells apart, and how far it looks for them.
constexpr size_t kMaxFields = 64;
constexpr size_t kMaxFieldSearch = 2000;
constexpr size_t kMaxMentions = 200;

/// Where an object's type declares pointers. An array's elements count as one.
std::vector<std::pair<Offsets, TypeId>> pointer_fields(const Program &program,
                                                       const Object &object) {
  std::vector<std::pair<Offsets, TypeId>> fields, pending;
  if (object.type)
    pending.emplace_back(Offsets{}, object.type);
  for (size_t next = 0; next < pending.size() && fields.size() < kMaxFields; ++next) {
    const auto [offsets, id] = pending[next];
    const Type &type = program.types[id];
    if (type.kind == TypeKind::Pointer) {
      fields.emplace_back(offsets, id);
    } else if (type.kind == TypeKind::Array && type.target && pending.size() < kMaxFieldSearch) {
      const int64_t size = program.types[type.target].size;
      if (size > 0 && size < kEndless)
        pending.emplace_back(
            offsets + Offsets::elements(size, type.size < kEndless ? type.size / size : kEndless),
            type.target);
    } else if (type.kind != TypeKind::Function) {
      for (const Member &member : type.members)
        if (member.type && pending.size() < kMaxFieldSearch)
          pending.emplace_back(offsets + Offsets::at(member.offset), member.type);
    }
  }
  std::ranges::sort(fields);
  return fields;
}

class PageData {
public:
  PageData(const Solution &solution, const Names &names)
      : solution_(solution), program_(solution.program()), names_(names), table_(names) {}

  Json build(const std::string &title) {
    Json data{{"title", valid_utf8(title)}, {"functions", Json::array()}};
    for (const Statistic &statistic : statistics(solution_))
      data["statistics"][statistic.key] = statistic.value;
    for (FunctionId id : functions_by_position(solution_))
      data["functions"].push_back(function(id));
    for (FunctionId id : unreached_functions(solution_))
      data["functions"].push_back(function(id));
    // An object's contents bring new members, and they bring new objects.
    Json members = Json::array();
    while (members.size() < table_.members().size()) {
      const NamedLocation member = table_.members()[MemberId(members.size())];
      members.push_back({valid_utf8(member.name), object(member.location.object)});
    }
    Json sets = Json::array();
    for (const NamedSet &set : table_.sets()) {
      Json ids = Json::array();
      for (MemberId member : set.members)
        ids.push_back(member.index);
      sets.push_back({{"members", std::move(ids)}, {"approximated", set.approximated}});
    }
    data["members"] = std::move(members);
    data["sets"] = std::move(sets);
    data["objects"] = std::move(objects_);
    data["files"] = std::move(files_);
    return data;
  }

private:
  /// Units that include one header each have an entry for it; the page has one.
  Json file(FileId id) {
    if (!id)
      return {};
    const auto [entry, fresh] = file_numbers_.try_emplace(names_.file(id), files_.size());
    if (fresh) {
      const auto lines = read_source(program_.files[id]);
      files_.push_back({{"name", valid_utf8(names_.file(id))},
                        {"path", valid_utf8(program_.files[id].path)},
                        {"text", lines ? Json(*lines) : Json()}});
    }
    return entry->second;
  }

  /// Null for a dead pointer.
  Json set(const std::optional<Pointees> &pointees, TypeId pointee) {
    return pointees ? Json(table_.add(*pointees, pointee).index) : Json();
  }

  void add_parameters(Json &lines, const Spelling &spelling, FunctionId id) {
    const Function &function = program_.functions[id];
    for (RegisterId parameter : function.parameters) {
      if (!parameter || !function.registers[parameter].variable)
        continue;
      const Variable &variable = function.variables[function.registers[parameter].variable];
      const std::optional<Pointees> pointees = solution_.pointees(id, parameter);
      if (!variable.position.file || !carries_pointer(program_, variable.type, pointees))
        continue;
      const Json mention{"receives", valid_utf8(variable.name),
                         set(pointees, spelling.pointee(Operand::of(parameter)))};
      lines.push_back(
          {file(variable.position.file), variable.position.line, true, Json::array({mention})});
    }
  }

  Json function(FunctionId id) {
    const Position position = program_.objects[program_.functions[id].object].position;
    const Spelling spelling(program_, names_, id);
    Json lines = Json::array();
    if (!solution_.contexts(id).empty())
      add_parameters(lines, spelling, id);
    for (const SourceLine &line : source_lines(solution_, spelling, id)) {
      Json mentions = Json::array();
      for (const Mention &mention : line.mentions)
        if (mentions.size() < kMaxMentions)
          mentions.push_back({verb(mention.role), valid_utf8(mention.expression),
                              set(mention.pointees, mention.pointee)});
      if (!line.reached || !mentions.empty())
        lines.push_back(
            {file(line.position.file), line.position.line, line.reached, std::move(mentions)});
    }
    return {{"name", valid_utf8(names_.function(id))},
            {"file", file(position.file)},
            {"line", position.line},
            {"contexts", solution_.contexts(id).size()},
            {"fallbacks", describe(solution_.fallbacks(id))},
            {"lines", std::move(lines)}};
  }

  size_t object(ObjectId id) {
    const auto [entry, fresh] = object_numbers_.try_emplace(id, objects_.size());
    if (fresh) {
      const Object &object = program_.objects[id];
      objects_.push_back({{"name", valid_utf8(names_.object(id))},
                          {"kind", kind_name(object.kind)},
                          {"type", valid_utf8(names_.type(object.type))},
                          {"file", file(object.position.file)},
                          {"line", object.position.line},
                          {"escaped", object.kind != ObjectKind::Special && solution_.escaped(id)},
                          {"fields", fields(id)}});
    }
    return entry->second;
  }

  /// Pairs of a designator and the set that is ever stored there.
  Json fields(ObjectId id) {
    const Object &object = program_.objects[id];
    Json result = Json::array();
    if (object.kind != ObjectKind::Global && object.kind != ObjectKind::Local &&
        object.kind != ObjectKind::Heap)
      return result;
    const int64_t word = program_.pointer_size;
    std::set<uint32_t> seen;
    std::vector<Pointees> declared;
    for (const auto &[offsets, type] : pointer_fields(program_, object)) {
      const Region cell{{id, offsets}, word};
      const Pointees set = solution_.contents(cell);
      const std::string name = names_.cell(cell), &own = names_.object(id);
      result.push_back({valid_utf8(name.starts_with(own) ? name.substr(own.size()) : name),
                        table_.add(set, pointee_type(program_, type)).index});
      if (seen.insert(set.id).second)
        declared.push_back(set);
    }
    // Pointers also hide in integers, in bytes, and in the later elements of a heap array.
    const Pointees all = solution_.contents({{id, {}}, object.size});
    const bool more =
        !seen.contains(all.id) && std::ranges::any_of(all.locations, [&](const Location &location) {
          return location.object.index >= kSpecialObjects &&
                 std::ranges::none_of(
                     declared, [&](const Pointees &set) { return set.holds(location.object); });
        });
    if (more)
      result.push_back({"anywhere", table_.add(all, {}).index});
    return result;
  }

  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  SetTable table_;
  std::map<std::string, size_t> file_numbers_;
  std::map<ObjectId, size_t> object_numbers_;
  Json files_ = Json::array();
  Json objects_ = Json::array();
};

/// Within a script element only `<` is special, and JSON has it only within strings.
std::string as_script_text(const Json &data) {
  std::string text;
  for (char byte : data.dump()) {
    if (byte == '<')
      text += "\\u003c";
    else
      text += byte;
  }
  return text;
}

} // namespace

std::string html_text(const Solution &solution, const Names &names, const std::string &title) {
  std::string page = kIndexHtml;
  const auto put = [&](std::string_view mark, const std::string &text) {
    page.replace(page.find(mark), mark.size(), text);
  };
  put("/* style */", kStyleCss);
  put("/* script */", std::string(kGraphJs) + kPageJs);
  // Last, because the data can hold anything, the marks included.
  put("/* data */", as_script_text(PageData(solution, names).build(title)));
  return page;
}

} // namespace lfcpa
