#include "answers/set_text.h"
#include "cli/print.h"
#include "messages/text.h"

#include <nlohmann/json.hpp>

namespace lfcpa::cli {
namespace {

using Json = nlohmann::ordered_json;

Json position_json(const Answers &records, Position at) {
  if (!at.file)
    return nullptr;
  Json::object_t fields;
  fields.reserve(3);
  fields.emplace("file", valid_utf8(records.overview().files[at.file].path));
  fields.emplace("line", at.line);
  if (at.column != 0)
    fields.emplace("column", at.column);
  return fields;
}

Json strings(const std::vector<std::string> &texts) {
  Json result = Json::array();
  for (const std::string &text : texts)
    result.push_back(valid_utf8(text));
  return result;
}

Json set_json(const PointeeSet &set) { return strings(names_of(set.members)); }

Json text_or_null(const std::string &text) {
  return text.empty() ? Json() : Json(valid_utf8(text));
}

Json document(const char *command, const Coverage &coverage, bool closed) {
  Json program = {{"closed", closed}, {"complete", coverage.complete()}, {"units", coverage.units}};
  if (coverage.measured) {
    program["functions"] = coverage.functions;
    program["functions_without_embed"] = coverage.functions_without;
    program["code_bytes"] = coverage.code_bytes;
    program["code_bytes_without_embed"] = coverage.code_bytes_without;
  }
  program["files_without_embed"] = strings(coverage.files_without);
  program["symbols_without_embed"] = strings(coverage.symbols_without);
  return {{"version", kJsonVersion}, {"command", command}, {"program", std::move(program)}};
}

Json document(const char *command, const Answers &records) {
  return document(command, records.overview().coverage, records.overview().closed);
}

Json context_json(const Answers &records, const ContextAnswer &context) {
  Json paths = Json::array();
  for (const Route &path : context.paths) {
    Json calls = Json::array();
    for (const Station &call : path.calls)
      calls.push_back({{"function", valid_utf8(call.function)},
                       {"position", position_json(records, call.position)}});
    paths.push_back({{"from_outside", path.from_outside}, {"calls", std::move(calls)}});
  }
  return {{"paths", std::move(paths)},
          {"more_paths", context.more_paths},
          {"pointees", set_json(context.set)},
          {"approximated", context.set.approximated}};
}

Json accessor_json(const Answers &records, const Accessor &one) {
  Json::object_t fields;
  fields.reserve(4);
  fields.emplace("position", position_json(records, one.position));
  fields.emplace("function", valid_utf8(one.function));
  fields.emplace("expression", valid_utf8(one.text));
  fields.emplace("through_unknown", one.manner == Manner::ThroughUnknown);
  return fields;
}

Json why_json(const Answers &records, const Why &why) {
  Json steps = Json::array();
  for (const Station &step : why.steps)
    steps.push_back({{"position", position_json(records, step.position)},
                     {"function", text_or_null(step.function)},
                     {"text", valid_utf8(step.text)}});
  return {{"target", valid_utf8(why.target)},
          {"steps", std::move(steps)},
          {"approximated", why.approximated},
          {"cause", text_or_null(why.cause)},
          {"help", text_or_null(why.advice)}};
}

} // namespace

std::string empty_json(const char *command, const Loaded &loaded) {
  return document(command, loaded.coverage, loaded.program.closed).dump();
}

std::string query_json(const Answers &records, const Details &details,
                       const std::vector<Answer> &answers) {
  Json result = document("query", records);
  Json &list = result["answers"] = Json::array();
  for (const Answer &answer : answers) {
    Json entry = {{"position", position_json(records, answer.position)},
                  {"function", valid_utf8(answer.function)},
                  {"expression", valid_utf8(answer.expression)},
                  {"type", valid_utf8(answer.type)},
                  {"reached", answer.reached},
                  {"pointees", set_json(answer.set)},
                  {"approximated", answer.set.approximated}};
    if (details.contexts)
      entry["contexts"] = Json::array();
    for (const ContextAnswer &context : answer.contexts)
      entry["contexts"].push_back(context_json(records, context));
    if (details.why)
      entry["why"] = answer.why ? why_json(records, *answer.why) : Json();
    list.push_back(std::move(entry));
  }
  return result.dump(2) + "\n";
}

std::string accessors_json(const Answers &records, const PlaceAnswer &answer, bool writes) {
  const Accessors &found = answer.accessors;
  // An object copies all its values when it grows, so the long lists are filled last.
  Json result = document(writes ? "writers" : "readers", records);
  result["position"] = position_json(records, answer.position);
  result["function"] = valid_utf8(answer.function);
  result["expression"] = valid_utf8(answer.expression);
  result["reached"] = answer.reached;
  result["memory"] = Json::array();
  result["statements"] = Json::array();
  if (writes) {
    result["freed_by"] = Json::array();
    result["printed_by"] = Json::array();
  }
  result["outside"] = found.outside;
  result["approximated"] = found.cells.approximated;
  result["memory"] = set_json(found.cells);
  for (const auto *list : {&found.statements, &found.others})
    for (const Accessor &one : *list)
      result[one.manner == Manner::Freed     ? "freed_by"
             : one.manner == Manner::Printed ? "printed_by"
                                             : "statements"]
          .push_back(accessor_json(records, one));
  return result.dump(2) + "\n";
}

std::string calls_json(Answers &records) {
  Json list = Json::array();
  for (const Call &call : records.calls().calls) {
    PointeeSet targets = records.set(call.fitting);
    const PointeeSet misfits = records.set(call.misfits);
    targets.members.insert(targets.members.end(), misfits.members.begin(), misfits.members.end());
    sort_by_name(targets.members);
    list.push_back({{"position", position_json(records, call.position)},
                    {"function", valid_utf8(call.function)},
                    {"expression", valid_utf8(call.expression)},
                    {"status", status_of(call)},
                    {"targets", set_json(targets)},
                    {"targets_of_another_type", set_json(misfits)},
                    {"other_pointees", set_json(records.set(call.others))},
                    {"data_pointees", call.data_locations},
                    {"escaped_candidates", set_json(records.set(call.escaped))},
                    {"approximated", call.approximated}});
  }
  Json causes = Json::array();
  for (const RankedCause &cause : records.calls().causes)
    causes.push_back({{"position", position_json(records, cause.position)},
                      {"cause", valid_utf8(cause.text)},
                      {"help", valid_utf8(cause.advice)},
                      {"calls", cause.calls},
                      {"dereferences", cause.dereferences}});
  Json result = document("calls", records);
  result["calls"] = std::move(list);
  result["causes"] = std::move(causes);
  return result.dump(2) + "\n";
}

std::string callgraph_json(Answers &records) {
  const CallGraph &graph = records.graph();
  Json result = document("callgraph", records);
  Json nodes = Json::array();
  for (NodeId id : graph.nodes.ids()) {
    const CallNode &node = graph.nodes[id];
    nodes.push_back({{"id", id.index},
                     {"name", valid_utf8(node.name)},
                     {"symbol", valid_utf8(node.symbol)},
                     {"position", position_json(records, node.position)},
                     {"defined", node.defined},
                     {"reached", node.reached},
                     {"entry", node.entry},
                     {"approximated", node.approximated}});
  }
  Json edges = Json::array();
  for (const CallGraphEdge &edge : graph.edges)
    edges.push_back({{"caller", valid_utf8(graph.nodes[edge.caller].name)},
                     {"callee", valid_utf8(graph.nodes[edge.callee].name)},
                     {"caller_id", edge.caller.index},
                     {"callee_id", edge.callee.index},
                     {"kind", kind_name(edge.kind)},
                     {"position", position_json(records, edge.position)},
                     {"approximated", edge.approximated}});
  result["nodes"] = std::move(nodes);
  result["edges"] = std::move(edges);
  return result.dump(2) + "\n";
}

} // namespace lfcpa::cli
