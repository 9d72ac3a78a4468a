#include "cli/print.h"
#include "messages/text.h"

#include <nlohmann/json.hpp>

namespace lfcpa::cli {
namespace {

using Json = nlohmann::ordered_json;

/// An imprecise set can hold every variable of the program, and thousands of calls can share it.
constexpr size_t kListedData = 16;

Json position_json(const Program &program, Position at) {
  if (!at.file)
    return nullptr;
  Json result = {{"file", valid_utf8(program.files[at.file].path)}, {"line", at.line}};
  if (at.column != 0)
    result["column"] = at.column;
  return result;
}

Json strings(const std::vector<std::string> &texts) {
  Json result = Json::array();
  for (const std::string &text : texts)
    result.push_back(valid_utf8(text));
  return result;
}

Json set_json(const Analysis &analysis, std::span<const Location> set, TypeId pointer = {}) {
  Json result = Json::array();
  for (const NamedLocation &member :
       analysis.names.members(set, pointee_type(analysis.solution.program(), pointer)))
    result.push_back(valid_utf8(member.name));
  return result;
}

Json function_json(const Analysis &analysis, FunctionId function) {
  return function ? Json(valid_utf8(analysis.names.function(function))) : Json();
}

Json document(const char *command, const Loaded &loaded) {
  const Coverage &coverage = loaded.coverage;
  Json program = {{"closed", loaded.program.closed},
                  {"complete", coverage.complete()},
                  {"units", coverage.units}};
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

Json context_json(const Analysis &analysis, const ContextAnswer &context, TypeId pointer) {
  const Program &program = analysis.solution.program();
  Json paths = Json::array();
  for (const CallPath &path : context.paths.paths) {
    Json calls = Json::array();
    for (Point call : path.calls)
      calls.push_back({{"function", function_json(analysis, call.function)},
                       {"position", position_json(program, statement_at(program, call).position)}});
    paths.push_back({{"from_outside", path.from_outside}, {"calls", std::move(calls)}});
  }
  return {{"paths", std::move(paths)},
          {"more_paths", !context.paths.complete},
          {"pointees", set_json(analysis, context.set.locations, pointer)},
          {"approximated", context.set.approximated}};
}

Json why_json(const Analysis &analysis, const Answer &answer) {
  if (answer.explained.empty())
    return nullptr;
  Json steps = Json::array();
  for (const Reason &reason : answer.explanation.reasons)
    steps.push_back({{"position", position_json(analysis.solution.program(), reason.position)},
                     {"function", function_json(analysis, reason.function)},
                     {"text", valid_utf8(reason.text)}});
  return {{"target", valid_utf8(answer.explained)},
          {"steps", std::move(steps)},
          {"approximated", answer.explanation.approximated}};
}

} // namespace

std::string query_json(const Loaded &loaded, const Analysis &analysis, const Question &question,
                       const std::vector<Answer> &answers) {
  Json result = document("query", loaded);
  Json &list = result["answers"] = Json::array();
  for (const Answer &answer : answers) {
    const Watch &subject = answer.subject;
    Json entry = {{"position", position_json(loaded.program, subject.position)},
                  {"function", function_json(analysis, subject.function)},
                  {"expression", valid_utf8(subject.expression)},
                  {"type", valid_utf8(analysis.names.type(subject.type))},
                  {"reached", answer.reached},
                  {"pointees", set_json(analysis, answer.set.locations, subject.type)},
                  {"approximated", answer.set.approximated}};
    if (question.contexts)
      entry["contexts"] = Json::array();
    for (const ContextAnswer &context : answer.contexts)
      entry["contexts"].push_back(context_json(analysis, context, subject.type));
    if (question.why)
      entry["why"] = why_json(analysis, answer);
    list.push_back(std::move(entry));
  }
  return result.dump(2) + "\n";
}

std::string calls_json(const Loaded &loaded, const Analysis &analysis,
                       const std::vector<IndirectCall> &calls) {
  const Program &program = loaded.program;
  const std::vector<std::string> callees = callee_expressions(analysis, calls);
  Json result = document("calls", loaded);
  Json &list = result["calls"] = Json::array();
  for (size_t i = 0; i < calls.size(); ++i) {
    const IndirectCall &call = calls[i];
    std::vector<std::string> targets, misfits, escaped;
    for (const CallTarget &target : call.targets) {
      targets.push_back(analysis.names.object(target.function));
      if (!target.fits)
        misfits.push_back(targets.back());
    }
    for (ObjectId id : call.escaped)
      escaped.push_back(analysis.names.object(id));
    std::vector<Location> others;
    for (const Location &location : call.pointees.locations)
      if (program.objects[location.object].kind != ObjectKind::Function)
        others.push_back(location);
    const auto is_data = [](const Location &location) {
      return location.object.index >= kSpecialObjects;
    };
    const auto data = static_cast<size_t>(std::ranges::count_if(others, is_data));
    if (data > kListedData)
      std::erase_if(others, is_data);
    list.push_back(
        {{"position", position_json(program, statement_at(program, call.point).position)},
         {"function", function_json(analysis, call.point.function)},
         {"expression", valid_utf8(callees[i])},
         {"status", status_of(call)},
         {"targets", strings(targets)},
         {"targets_of_another_type", strings(misfits)},
         {"other_pointees", set_json(analysis, others)},
         {"data_pointees", data},
         {"escaped_candidates", strings(escaped)},
         {"approximated", call.approximated}});
  }
  return result.dump(2) + "\n";
}

std::string callgraph_json(const Loaded &loaded, const CallGraph &graph) {
  const Program &program = loaded.program;
  Json result = document("callgraph", loaded);
  Json nodes = Json::array();
  for (NodeId id : graph.nodes.ids()) {
    const CallNode &node = graph.nodes[id];
    const Object &object = program.objects[node.object];
    nodes.push_back({{"id", id.index},
                     {"name", valid_utf8(node.name)},
                     {"symbol", valid_utf8(object.symbol)},
                     {"position", position_json(program, object.position)},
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
                     {"position", position_json(program, edge.position)},
                     {"approximated", edge.approximated}});
  result["nodes"] = std::move(nodes);
  result["edges"] = std::move(edges);
  return result.dump(2) + "\n";
}

} // namespace lfcpa::cli
