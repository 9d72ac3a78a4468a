#include "lsp/features.h"

#include "answers/set_text.h"
#include "expressions/expression.h"
#include "expressions/written.h"
#include "messages/text.h"

#include <algorithm>
#include <set>

namespace lfcpa::cli {
namespace {

/// The protocol's `SymbolKind.Function`.
constexpr int kFunctionSymbol = 12;
constexpr const char *kEdited = "lfcpa: this file has been edited since the program was built.";

/// Whether a plain `=` comes next.
bool is_assigned(std::string_view rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t"), rest.size()));
  return rest.starts_with('=') && !rest.starts_with("==");
}

std::string word_at(const Cursor &cursor) {
  size_t begin = cursor.byte, end = cursor.byte;
  while (begin > 0 && is_word_byte(cursor.text[begin - 1]))
    --begin;
  while (end < cursor.text.size() && is_word_byte(cursor.text[end]))
    ++end;
  return cursor.text.substr(begin, end - begin);
}

/// `ns::f(int)` is called `f`.
bool is_called(const CallNode &node, const std::string &word) {
  const std::string name = node.source_name.substr(0, node.source_name.find_first_of("(<"));
  return !word.empty() && (name == word || name.ends_with("::" + word));
}

Json markdown(const std::string &text) { return {{"kind", "markdown"}, {"value", text}}; }

} // namespace

Features::Features(Answers answers, SourceSearch search, const OpenTexts &open)
    : answers_(std::move(answers)), documents_(answers_.overview(), std::move(search), open) {}

bool Features::same_file(Position position, FileId file) const {
  return position.file && overview().code.first[position.file] == file;
}

std::vector<Found> Features::value_at(const Cursor &cursor, const std::string &key, size_t end) {
  const auto find = [&](Aspect aspect, size_t column) {
    return answers_.find(cursor.file, cursor.built_line, static_cast<uint32_t>(column), aspect,
                         key);
  };
  const size_t column = cursor.byte + 1;
  // In `*p = x` it is not `p` that is assigned, and then that finds nothing or another column.
  std::vector<Found> found;
  if (is_assigned(std::string_view(cursor.text).substr(end)))
    found = find(Aspect::Assigned, column);
  const std::vector<Found> read = find(Aspect::Read, column);
  const auto distance = [&](const std::vector<Found> &some, size_t to) {
    return std::abs(static_cast<int64_t>(some.front().finding->column) - static_cast<int64_t>(to));
  };
  const size_t sign = cursor.text.find('=', end) + 1;
  if (found.empty() || (!read.empty() && distance(read, sign) < distance(found, sign)))
    found = read;
  if (found.empty())
    found = find(Aspect::Assigned, column);
  return found.empty() ? find(Aspect::Before, 0) : found;
}

Features::Subject Features::subject(const Cursor &cursor, bool place) {
  for (const Written &written : written_expressions(cursor.text)) {
    if (cursor.byte < written.own_begin || cursor.byte >= written.own_end)
      continue;
    const std::string text = cursor.text.substr(written.begin, written.end - written.begin);
    Subject subject{written.begin, written.end};
    for (const std::string &key : {expression_key(text), key_with_any_index(text)}) {
      if (place)
        for (uint32_t column : {static_cast<uint32_t>(cursor.byte + 1), 0U}) {
          if (subject.found.empty())
            subject.found =
                answers_.find(cursor.file, cursor.built_line, column, Aspect::Place, key);
        }
      else if (subject.found.empty())
        subject.found = value_at(cursor, key, written.end);
    }
    if (!subject.found.empty())
      return subject;
  }
  return {};
}

Json Features::hover(const Json &parameters) {
  const std::optional<Cursor> cursor = documents_.cursor(parameters);
  if (!cursor)
    return nullptr;
  if (cursor->built_line == 0)
    return {{"contents", markdown(kEdited)}};
  const Subject subject = this->subject(*cursor, false);
  std::string text;
  for (const auto &[code, finding] : subject.found) {
    const PointeeSet set = answers_.set(finding->set);
    // That a function is itself, or that a number is one, is no news.
    if (finding->aspect == Aspect::Before && finding->type.find('*') == std::string::npos &&
        std::ranges::all_of(set.members, [](auto &one) { return one.kind == ObjectKind::Special; }))
      continue;
    if (set.members.size() == 1 && set.members.front().name == finding->expression)
      continue;
    const SetText parts = set_text(overview(), set, false);
    const bool several = subject.found.front().code != subject.found.back().code;
    text += (several ? "in " + code->function + ": " : "") + finding->expression + " -> " +
            parts.head + (finding->reached ? "\n" : " (not reached)\n");
    for (const std::string &group : parts.groups)
      text += "  " + group + "\n";
  }
  const bool edited = documents_.edited(cursor->file);
  if (text.empty())
    return edited ? Json{{"contents", markdown(kEdited)}} : Json();
  return {{"contents", markdown("```text\n" + valid_utf8(text) + "```" +
                                (edited ? std::string("\n\n") + kEdited : ""))},
          {"range", cursor->range(subject.begin, subject.end)}};
}

/// Of the call that the cursor is on, else of the function pointer there, else of the nearest call.
std::vector<Pointee> Features::targets(const Cursor &cursor) {
  const Subject pointer = subject(cursor, false);
  std::vector<const Call *> calls, named;
  for (const Call &call : answers_.calls().calls) {
    if (call.position.line != cursor.built_line || !same_file(call.position, cursor.file))
      continue;
    calls.push_back(&call);
    if (!pointer.found.empty() && key_with_any_index(call.expression) ==
                                      key_with_any_index(pointer.found.front().finding->expression))
      named.push_back(&call);
  }
  std::vector<Pointee> functions;
  const auto add = [&](SetId set) {
    std::ranges::copy_if(answers_.set(set).members, std::back_inserter(functions),
                         [](const Pointee &one) { return one.kind == ObjectKind::Function; });
  };
  if (named.empty())
    for (const Found &found : pointer.found)
      add(found.finding->set);
  if (!functions.empty())
    return functions;
  std::vector<uint32_t> columns;
  for (const Call *call : named.empty() ? calls : named)
    columns.push_back(call->position.column);
  const uint32_t column = nearest_column(columns, static_cast<uint32_t>(cursor.byte + 1));
  for (const Call *call : named.empty() ? calls : named)
    if (call->position.column == column)
      for (SetId set : {call->fitting, call->misfits, call->escaped})
        add(set);
  sort_by_name(functions);
  return functions;
}

Json Features::implementation(const Json &parameters) {
  Json locations = Json::array();
  if (const std::optional<Cursor> cursor = documents_.cursor(parameters))
    for (const Pointee &function : targets(*cursor))
      if (Json location = documents_.location(function.position); !location.is_null())
        locations.push_back(std::move(location));
  return locations;
}

Json Features::references(const Json &parameters) {
  Json locations = Json::array();
  const std::optional<Cursor> cursor = documents_.cursor(parameters);
  std::vector<MemoryId> place;
  for (const Found &found : cursor ? subject(*cursor, true).found : std::vector<Found>())
    std::ranges::copy(found.finding->memories, std::back_inserter(place));
  std::set<Position> seen;
  if (!place.empty())
    for (bool writes : {true, false})
      for (const Accessor &one : answers_.accessors(place, writes).statements)
        if (Json location = documents_.location(one.position);
            !location.is_null() && seen.insert(one.position).second)
          locations.push_back(std::move(location));
  return locations;
}

Json Features::item(NodeId id, const std::string &detail) {
  const CallNode &node = answers_.graph().nodes[id];
  const Json location = documents_.location(node.position);
  if (location.is_null())
    return nullptr;
  return {{"name", valid_utf8(node.name)},
          {"kind", kFunctionSymbol},
          {"detail", detail},
          {"uri", location["uri"]},
          {"range", documents_.lines_range(node.position, node.last_line)},
          {"selectionRange", location["range"]}};
}

/// The function that the cursor names, else the targets of a call there, else the one around it.
Json Features::prepare_call_hierarchy(const Json &parameters) {
  const std::optional<Cursor> cursor = documents_.cursor(parameters);
  if (!cursor)
    return nullptr;
  const auto &nodes = answers_.graph().nodes;
  const std::string word = word_at(*cursor);
  std::set<std::string> called;
  for (const Found &found : subject(*cursor, false).found)
    for (const Pointee &member : answers_.set(found.finding->set).members)
      if (member.kind == ObjectKind::Function)
        called.insert(member.name);
  std::map<int, std::map<std::string, NodeId>> by_rule;
  for (NodeId id : nodes.ids()) {
    const CallNode &node = nodes[id];
    const bool here = same_file(node.position, cursor->file);
    if (called.contains(node.name))
      by_rule[0].emplace(node.name, id);
    else if (is_called(node, word))
      by_rule[here ? 1 : 2].emplace(node.name, id);
    else if (here && node.position.line <= cursor->built_line &&
             cursor->built_line <= node.last_line)
      by_rule[3].emplace(node.name, id);
  }
  if (by_rule.empty())
    return nullptr;
  Json items = Json::array();
  for (const auto &[name, id] : by_rule.begin()->second)
    if (Json one = item(id, ""); !one.is_null())
      items.push_back(std::move(one));
  return items;
}

/// An item is found by its name, which outlasts a rebuild, and is one for a header's function.
Json Features::calls(const Json &parameters, bool incoming) {
  struct Other {
    NodeId node;
    std::set<std::string> kinds;
    std::set<Position> sites;
  };
  const CallGraph &graph = answers_.graph();
  const std::string name = parameters.at("item").at("name");
  Table<NodeId, bool> asked;
  for (const CallNode &node : graph.nodes)
    asked.push_back(valid_utf8(node.name) == name);
  std::map<std::string, Other> others;
  for (const CallGraphEdge &edge : graph.edges) {
    if (!asked[incoming ? edge.callee : edge.caller])
      continue;
    const NodeId node = incoming ? edge.caller : edge.callee;
    Other &other = others.try_emplace(graph.nodes[node].name, Other{node}).first->second;
    other.kinds.insert(kind_name(edge.kind));
    other.sites.insert(edge.position);
  }
  Json result = Json::array();
  for (const auto &[own, other] : others) {
    Json ranges = Json::array();
    for (Position site : other.sites)
      if (const Json location = documents_.location(site); !location.is_null())
        ranges.push_back(location["range"]);
    if (Json one = item(other.node, join({other.kinds.begin(), other.kinds.end()})); !one.is_null())
      result.push_back(
          {{incoming ? "from" : "to", std::move(one)}, {"fromRanges", std::move(ranges)}});
  }
  return result;
}

Json Features::incoming_calls(const Json &parameters) { return calls(parameters, true); }
Json Features::outgoing_calls(const Json &parameters) { return calls(parameters, false); }

} // namespace lfcpa::cli
