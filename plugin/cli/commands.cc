#include "cli/commands.h"

#include "cli/print.h"
#include "cli/stack_usage.h"
#include "lsp/server.h"
#include "messages/failure.h"
#include "messages/progress.h"
#include "messages/tell.h"
#include "messages/text.h"
#include "report/html.h"
#include "report/json.h"
#include "report/output.h"

#include <filesystem>
#include <unistd.h>

namespace lfcpa::cli {
namespace {

namespace fs = std::filesystem;

std::string title_of(const Request &request) {
  return fs::path(request.setup.input.path).filename();
}

void deliver(const Request &request, const Producer &produce) {
  try {
    if (request.output.empty())
      write_to(STDOUT_FILENO, "the standard output", produce);
    else
      write_file(request.output, produce);
  } catch (const std::system_error &error) {
    throw Failure(Status::CannotWrite, error.what());
  }
}

void deliver(const Request &request, const std::string &text) {
  deliver(request, Producer([&](const Sink &out) { out(text); }));
}

Style style_of(const Request &request) {
  const char *no_colour = std::getenv("NO_COLOR");
  return {request.all, request.output.empty() && is_capable_terminal(STDOUT_FILENO) &&
                           (no_colour == nullptr || *no_colour == '\0')};
}

/// What a command has to say.
struct Reply {
  std::string text;
  std::string warning;
};

/// Gives the text of an answer, or no value if the records do not have it.
using Printer = std::function<std::optional<std::string>(Answers &, const Sources &, Quotes &)>;

bool try_printer(const Request &request, Answers &records, const Printer &print, Reply &reply) {
  Sources sources(records.overview().files, source_search(request.setup));
  Quotes quotes(sources);
  std::optional<std::string> text = print(records, sources, quotes);
  if (text)
    reply = {std::move(*text), quotes.warning(records.overview().file_names)};
  return text.has_value();
}

void deliver(const Request &request, const Reply &reply) {
  if (!reply.warning.empty())
    tell("warning", reply.warning);
  deliver(request, reply.text);
}

void answer(const Request &request, const std::optional<Question> &question, Parts parts,
            const Printer &print) {
  Reply reply;
  with_answers(request.setup, question, parts,
               [&](Answers &records) { return try_printer(request, records, print, reply); });
  deliver(request, reply);
}

Question question_of(const Request &request, bool place) {
  Question question{parse_file_line(request.where), {}, place};
  if (request.expression)
    question.expression = parse_expression(*request.expression);
  return question;
}

void query(const Request &request) {
  const Question question = question_of(request, false);
  std::optional<Solved> solved;
  const Printer print = [&](Answers &records, const Sources &sources,
                            Quotes &quotes) -> std::optional<std::string> {
    std::optional<std::vector<Answer>> answers = find_answers(records, sources, question);
    if (!answers)
      return {};
    quotes.mention({find_file(sources, records.overview().code, question.where)});
    if (solved)
      add_details(*solved, request.details, *answers);
    return request.json ? query_json(records, request.details, *answers)
                        : query_text(records, question, *answers, style_of(request), quotes);
  };
  if (!request.details.contexts && !request.details.why)
    return answer(request, question, {}, print);
  Answers records = answers_from(solved.emplace(request.setup, question, false).record({}).bytes());
  Reply reply;
  try_printer(request, records, print, reply);
  deliver(request, reply);
}

void accessors(const Request &request) {
  const Question question = question_of(request, true);
  const bool writes = request.command == Command::Writers;
  answer(
      request, question, {.accesses = true},
      [&](Answers &records, const Sources &sources, Quotes &quotes) -> std::optional<std::string> {
        const std::optional<PlaceAnswer> found = find_accessors(records, sources, question, writes);
        if (!found)
          return {};
        quotes.mention(found->position);
        for (const Accessor &one : found->accessors.statements)
          quotes.mention(one.position);
        return request.json ? accessors_json(records, *found, writes)
                            : accessors_text(records, *found, writes, style_of(request), quotes);
      });
}

void calls(const Request &request) {
  answer(request, {}, {.calls = true}, [&](Answers &records, const Sources &, Quotes &quotes) {
    for (const Call &call : records.calls().calls)
      quotes.mention(call.position);
    return request.json ? calls_json(records) : calls_text(records, style_of(request));
  });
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

void callgraph(const Request &request) {
  const std::string format = graph_format(request);
  if (format != "ci" && !request.stack_usage.empty())
    throw Failure(Status::Usage, "--stack-usage needs --format=ci");
  const StackUsage frames(request.stack_usage);
  answer(request, {}, {.graph = true}, [&](Answers &records, const Sources &, Quotes &) {
    const Overview &overview = records.overview();
    const CallGraph &graph = records.graph();
    if (format == "json")
      return callgraph_json(records);
    if (format == "dot")
      return dot_text(graph, overview.file_names, title_of(request));
    Table<NodeId, CiNode> details;
    for (std::string &unit : records.units()) {
      const CallNode &node = graph.nodes[NodeId(details.size())];
      details.push_back(
          {std::move(unit), node.defined ? frames.of(overview.files, node.position) : ""});
    }
    return ci_text(graph, details, overview.files, title_of(request));
  });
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

void report(const Request &request) {
  Analysis analysis(request.setup);
  const Program &program = analysis.loaded().program;
  if (!request.json)
    keep_pointers_live(program, analysis.options());
  analysis.prepare();
  analysis.solve();
  Sources sources(program.files, source_search(request.setup));
  if (!request.json) {
    Quotes quotes(sources);
    Table<FileId, std::string> names;
    for (FileId id : program.files.ids()) {
      quotes.mention({id});
      names.push_back(analysis.names().file(id));
    }
    if (const std::string warning = quotes.warning(names); !warning.empty())
      tell("warning", warning);
  }
  const std::string stacks =
      request.json ? "" : stacks_for_report(request.setup, request.stack, analysis);
  // The report is written as it is made, so a status line must not share a terminal with it.
  std::optional<Progress> progress;
  if (!request.output.empty() || isatty(STDOUT_FILENO) == 0)
    progress.emplace("writing the report");
  deliver(request, Producer([&](const Sink &out) {
            if (request.json)
              write_json(analysis.solution(), analysis.names(), out);
            else
              write_html(analysis.solution(), analysis.names(), sources, title_of(request), stacks,
                         out);
          }));
}

void stack(const Request &request) {
  answer_stack(request.setup, request.stack, request.json, request.all,
               [&](const std::string &text) { deliver(request, text); });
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

} // namespace

void run(const Request &given) {
  Request request = given;
  for (const std::string &root : request.setup.source_roots)
    if (std::error_code ignored; !fs::is_directory(root, ignored))
      throw Failure(Status::Usage, "--source-root " + root + ": no such directory");
  if (request.command == Command::Lsp)
    serve(request.setup);
  // A web page is of no use on a terminal.
  const bool names_page = request.command == Command::Report && !request.json &&
                          request.output.empty() && isatty(STDOUT_FILENO) != 0;
  if (names_page)
    request.output = title_of(request) + ".html";
  if (request.output == "-")
    request.output.clear();
  if (!request.output.empty())
    check_output(request.output, request.setup.input.path);
  constexpr std::array kCommands = {query, accessors, accessors, calls, callgraph, report, stack};
  kCommands.at(static_cast<size_t>(request.command))(request);
  if (names_page)
    tell("note", "wrote " + request.output);
}

} // namespace lfcpa::cli
