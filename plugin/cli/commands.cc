#include "cli/commands.h"

#include "messages/failure.h"
#include "cli/print.h"
#include "messages/progress.h"
#include "cli/stack_usage.h"
#include "messages/text.h"
#include "report/html.h"
#include "report/json.h"
#include "report/output.h"
#include "report/stats.h"

#include <cstdio>
#include <cstring>
#include <filesystem>
#include <unistd.h>

namespace lfcpa::cli {
namespace {

namespace fs = std::filesystem;

Loaded load_and_tell(const Request &request) {
  Loaded loaded = load(request.input);
  if (!loaded.coverage.complete())
    tell("note",
         describe(loaded.coverage) +
             (request.input.closed ? "\nthat code is the outside world; it is assumed to name "
                                     "none of the program's symbols"
                                   : "\nthat code is the outside world, and may use any external "
                                     "symbol; --closed assumes that it names none"));
  return loaded;
}

Analysis analyse_and_tell(Loaded &loaded, const AnalysisOptions &options, bool stats) {
  Analysis analysis = analyse(loaded.program, options);
  if (stats)
    std::fprintf(stderr, "%s\n", statistics_line(analysis.solution).c_str());
  return analysis;
}

std::string title_of(const Request &request) { return fs::path(request.input.path).filename(); }

std::string query(const Request &request) {
  Question question{
      parse_file_line(request.where), {}, request.contexts, request.most_paths, request.why};
  if (request.expression)
    question.expression = parse_expression(*request.expression);
  Loaded loaded = load_and_tell(request);
  const std::vector<Watch> watches = pose(loaded, question, request.analysis.solver.model);
  const Analysis analysis = analyse_and_tell(loaded, request.analysis, request.stats);
  const std::vector<Answer> answers = answer(analysis, question, watches);
  return request.json ? query_json(loaded, analysis, question, answers)
                      : query_text(analysis, question, answers);
}

std::string calls(const Request &request) {
  Loaded loaded = load_and_tell(request);
  const Analysis analysis = analyse_and_tell(loaded, request.analysis, request.stats);
  const Progress progress("listing the calls");
  const std::vector<IndirectCall> found = indirect_calls(analysis.solution, analysis.names);
  const char *no_colour = std::getenv("NO_COLOR");
  const bool colour = request.output.empty() && is_capable_terminal(STDOUT_FILENO) &&
                      (no_colour == nullptr || *no_colour == '\0');
  return request.json ? calls_json(loaded, analysis, found) : calls_text(analysis, found, colour);
}

std::string graph_format(const Request &request) {
  if (request.json && !request.format.empty() && request.format != "json")
    throw Failure(Status::Usage, "--json and --format=" + request.format + " exclude each other");
  if (!request.format.empty())
    return request.format;
  if (request.json || request.output.ends_with(".json"))
    return "json";
  return request.output.ends_with(".ci") ? "ci" : "dot";
}

std::string callgraph(const Request &request) {
  const std::string format = graph_format(request);
  if (format != "ci" && !request.stack_usage.empty())
    throw Failure(Status::Usage, "--stack-usage needs --format=ci");
  const StackUsage frames(request.stack_usage);
  Loaded loaded = load_and_tell(request);
  const Program &program = loaded.program;
  const Analysis analysis = analyse_and_tell(loaded, request.analysis, request.stats);
  const Progress progress("making the call graph");
  const CallGraph graph = call_graph(analysis.solution, analysis.names);
  if (format == "json")
    return callgraph_json(loaded, graph);
  if (format == "dot")
    return dot_text(graph, analysis.names, program, title_of(request));
  Table<NodeId, CiNode> details;
  for (const CallNode &node : graph.nodes) {
    const UnitId unit = node.defined ? loaded.unit_of[node.object] : UnitId();
    details.push_back({unit ? loaded.units[unit] : "",
                       node.defined ? frames.of(program, program.objects[node.object]) : ""});
  }
  return ci_text(graph, details, program, title_of(request));
}

/// A reader can click on any pointer, so none may be dead.
void keep_pointers_live(const Program &program, SolverOptions &options) {
  for (FunctionId function : program.functions.ids()) {
    const auto &registers = program.functions[function].registers;
    for (RegisterId reg : registers.ids())
      if (registers[reg].type && program.types[registers[reg].type].kind == TypeKind::Pointer)
        options.keep_live.emplace_back(function, reg);
  }
}

std::string report(const Request &request) {
  Loaded loaded = load_and_tell(request);
  AnalysisOptions options = request.analysis;
  if (!request.json)
    keep_pointers_live(loaded.program, options.solver);
  const Analysis analysis = analyse_and_tell(loaded, options, request.stats);
  const Progress progress("writing the report");
  return request.json ? json_text(analysis.solution, analysis.names)
                      : html_text(analysis.solution, analysis.names, title_of(request));
}

/// Finds the usual mistakes before the long work, and above all before the program is replaced.
void check_output(const std::string &output, const std::string &program) {
  std::error_code ignored;
  const fs::path folder = fs::path(output).parent_path();
  if (fs::equivalent(output, program, ignored))
    throw Failure(Status::Usage, "the output " + output + " is the program itself");
  if (fs::is_directory(output, ignored))
    throw Failure(Status::CannotWrite, "cannot write " + output + ": it is a directory");
  if (!folder.empty() && !fs::is_directory(folder, ignored))
    throw Failure(Status::CannotWrite, "cannot write " + output + ": no such directory");
}

void deliver(const std::string &text, const std::string &output) {
  if (output.empty()) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
      throw Failure(Status::CannotWrite,
                    std::string("cannot write the standard output: ") + std::strerror(errno));
    return;
  }
  try {
    write_file(output, text);
  } catch (const std::system_error &error) {
    throw Failure(Status::CannotWrite, error.what());
  }
}

} // namespace

void tell(const std::string &kind, const std::string &message) {
  std::string text = "lfcpa: " + kind + ": ";
  for (char c : printable(message))
    text += c == '\n' ? std::string("\n  ") : std::string(1, c);
  std::fprintf(stderr, "%s\n", text.c_str());
}

void run(const Request &request) {
  // A web page is of no use on a terminal.
  const bool names_page = request.command == Command::Report && !request.json &&
                          request.output.empty() && isatty(STDOUT_FILENO) != 0;
  std::string output = names_page ? title_of(request) + ".html" : request.output;
  if (output == "-")
    output.clear();
  if (!output.empty())
    check_output(output, request.input.path);
  constexpr std::array kCommands = {query, calls, callgraph, report};
  deliver(kCommands.at(static_cast<size_t>(request.command))(request), output);
  if (names_page)
    tell("note", "wrote " + output);
}

} // namespace lfcpa::cli
