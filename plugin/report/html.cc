// The page is page/index.html with its style, its script and two JSON values of data put in.
// Source text and names reach the page only through those values, and the script makes text nodes
// of them, so nothing in them can become markup.
#include "report/html.h"

#include "report/mentions.h"
#include "report/set_table.h"
#include "report/stats.h"
#include "report/text.h"
#include "report/uses.h"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <set>

namespace lfcpa {
namespace {

using Json = nlohmann::json;

// Defines kIndexHtml, kStyleCss, kGraphJs, kPageJs and kStacksJs. See mk/report.mk.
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

/// Numbers in base 36 with spaces between, which a browser reads only when the set is shown.
template <class Tag>
Json packed(const std::vector<Id<Tag>> &ids) {
  std::string text;
  std::array<char, 8> digits{};
  for (Id<Tag> id : ids) {
    text += text.empty() ? "" : " ";
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), id.index, 36).ptr);
  }
  return text;
}

class PageData {
public:
  PageData(const Solution &solution, const Names &names, Sources &sources)
      : solution_(solution), program_(solution.program()), names_(names), sources_(sources),
        table_(names) {}

  /// A large program's data would take ten times the memory as one tree of JSON values.
  void write(const std::string &title, const Sink &out) {
    Json counts;
    for (const Statistic &statistic : statistics(solution_))
      counts[statistic.key] = statistic.value;
    out(R"({"title":)" + Json(valid_utf8(title)).dump() + R"(,"statistics":)" + counts.dump());
    const auto write_list = [&](const std::string &key, const auto &table, const auto &row) {
      out(",\"" + key + "\":[");
      for (size_t i = 0; i < table.size(); ++i)
        out((i == 0 ? "" : ",") + row(*(table.begin() + static_cast<ptrdiff_t>(i))).dump());
      out("]");
    };
    std::vector<FunctionId> functions = functions_by_position(solution_);
    std::ranges::copy(unreached_functions(solution_), std::back_inserter(functions));
    write_list("functions", functions, [&](FunctionId id) { return function(id); });
    // An object's contents bring new members, and they bring new objects.
    write_list("members", table_.members(), [&](NamedLocation member) {
      return Json{valid_utf8(member.name), object(member.location.object)};
    });
    write_list("pieces", table_.pieces(), [](const auto &piece) { return packed(piece); });
    write_list("sets", table_.sets(), [](const NamedSet &set) {
      return Json::array({packed(set.pieces), set.approximated});
    });
    write_list("objects", objects_, std::identity());
    write_list("files", files_, std::identity());
    out("}");
  }

private:
  /// Units that include one header each have an entry for it; the page has one.
  Json file(FileId id) {
    if (!id)
      return {};
    const auto [entry, fresh] = file_numbers_.try_emplace(names_.file(id), files_.size());
    if (fresh) {
      const bool changed = sources_.changed(id);
      const auto &lines = sources_.lines(id);
      files_.push_back({{"name", valid_utf8(names_.file(id))},
                        {"path", valid_utf8(program_.files[id].path)},
                        {"changed", changed},
                        {"text", lines && !changed ? Json(*lines) : Json()}});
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
  Sources &sources_;
  SetTable table_;
  std::map<std::string, size_t> file_numbers_;
  std::map<ObjectId, size_t> object_numbers_;
  std::vector<Json> files_;
  std::vector<Json> objects_;
};

/// Within a script element only `<` is special, and JSON has it only within strings.
void write_script_text(std::string_view text, const Sink &out) {
  for (size_t at = 0; (at = text.find('<')) != std::string_view::npos; text.remove_prefix(at + 1)) {
    out(text.substr(0, at));
    out("\\u003c");
  }
  out(text);
}

} // namespace

void write_html(const Solution &solution, const Names &names, Sources &sources,
                const std::string &title, const std::string &stacks, const Sink &out) {
  std::string_view page = kIndexHtml;
  const auto write_up_to = [&](std::string_view mark) {
    out(page.substr(0, page.find(mark)));
    page.remove_prefix(page.find(mark) + mark.size());
  };
  write_up_to("/* style */");
  out(kStyleCss);
  write_up_to("/* data */");
  PageData(solution, names, sources).write(title, [&](std::string_view text) {
    write_script_text(text, out);
  });
  write_up_to("/* stacks */");
  write_script_text(stacks, out);
  write_up_to("/* script */");
  out(kGraphJs);
  out(kPageJs);
  out(kStacksJs);
  out(page);
}

} // namespace lfcpa
