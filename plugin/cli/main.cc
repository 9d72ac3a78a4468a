// The command line of `lfcpa`. docs/command.md and docs/lfcpa.1 describe it.
#include "cli/commands.h"
#include "ir/format.h"
#include "messages/failure.h"
#include "messages/tell.h"
#include "messages/text.h"

#include <CLI/CLI.hpp>
#include <charconv>
#include <csignal>

namespace lfcpa::cli {
namespace {

constexpr const char *kFooter = R"(Build the program with these flags added, then ask:
  make CFLAGS="-O2 -fplugin=liblfcpa.so -fplugin-arg-liblfcpa-embed"
  lfcpa query a.out main.c:4 x
  lfcpa query a.out list.c:20 's->next->data' --contexts
  lfcpa query a.out list.c:20 p --why heap@list.c:8
  lfcpa writers a.out list.c:20 's->next'
  lfcpa calls a.out
  lfcpa callgraph a.out --format ci -o a.ci
  lfcpa stack a.out --limit 2048
  lfcpa report a.out -o a.html

Exit status: 0 answered; 1 no such file, line, name or pointee; 2 bad usage;
3 the program cannot be read; 4 the output cannot be written; 5 internal failure;
6 a stack may be over its limit.
See also `lfcpa COMMAND --help` and `man lfcpa`.)";

constexpr const char *kPlaceHelp = "A C expression, such as count, s->next or *p";

/// CLI11 would take -1 for the largest number, and 010 for eight.
uint64_t whole_number(const std::string &option, const std::string &text, uint64_t least) {
  uint64_t value = 0;
  const char *last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  if (error != std::errc() || end != last || value < least)
    throw Failure(Status::Usage, option + " takes a whole number from " + std::to_string(least) +
                                     " up, not " + in_quotes(text));
  return value;
}

template <class Store>
CLI::Option *add_value(CLI::App &app, const std::string &name, const std::string &value,
                       const std::string &help, Store store) {
  return app.add_option_function<std::string>(name, store, help)->type_name(value);
}

/// An option that can be repeated, with one value each time.
CLI::Option *add_list(CLI::App &app, const std::string &name, const std::string &value,
                      const std::string &help, std::vector<std::string> &list) {
  const auto store = [&list](const std::vector<std::string> &values) {
    list.insert(list.end(), values.begin(), values.end());
  };
  return app.add_option_function<std::vector<std::string>>(name, store, help)
      ->type_name(value)
      ->allow_extra_args(false);
}

/// These are accepted both before and after the command's name.
void add_common_options(CLI::App &app, Request &request) {
  app.add_flag_callback(
      "--json", [&] { request.json = true; }, "Answer in JSON");
  add_value(app, "-o,--output", "FILE", "Write to FILE, whole or not at all",
            [&](const std::string &path) { request.output = path; });
  add_value(app, "--budget", "N", "Work allowed before precision is given up; 0 for no limit",
            [&](const std::string &text) {
              request.setup.solver.budget = whole_number("--budget", text, 0);
            });
  add_value(app, "--model", "MODEL", "The memory model; addressable by default",
            [&](const std::string &name) {
              request.setup.solver.model = name == "paper" ? Model::Paper : Model::Addressable;
            })
      ->check(CLI::IsMember({"addressable", "paper"}));
  add_value(app, "--types", "RULE", "Whether to rely on C's rules for types; trust by default",
            [&](const std::string &name) {
              request.setup.prepare.types = name == "trust" ? TypeRules::Trust : TypeRules::Ignore;
            })
      ->check(CLI::IsMember({"trust", "ignore"}));
  add_list(app, "--models", "FILE", "Your own models of functions without a body",
           request.setup.prepare.model_files);
  add_list(app, "--allocator", "NAME[,NAME]", "A function whose every call returns a fresh object",
           request.setup.prepare.allocators)
      ->delimiter(',');
  add_list(app, "--interrupt", "NAME[,NAME]", "A function that can run at any time",
           request.setup.prepare.interrupts)
      ->delimiter(',');
  add_list(app, "--with", "LIBRARY", "Analyse this shared library as part of the program",
           request.setup.input.libraries);
  app.add_flag_callback(
      "--closed", [&] { request.setup.input.closed = true; },
      "Assume that code built without embed names no symbol of the program");
  add_list(app, "--source-root", "FOLDER",
           "Where the sources are, if they have moved since the build", request.setup.source_roots);
  app.add_flag_callback(
      "--no-cache", [&] { request.setup.cache = false; }, "Neither read nor save answers");
  app.add_flag_callback(
      "--all", [&] { request.all = true; }, "Cut off no set and no list");
  app.add_flag_callback(
      "--stats", [&] { request.setup.stats = true; },
      "Print the analysis's statistics on standard error");
  app.add_flag_callback(
      "--trace", [&] { request.setup.trace = true; },
      "Say on standard error where the work went, and where precision was given up");
}

CLI::App &add_command(CLI::App &app, Request &request, Command command, const std::string &name,
                      const std::string &help) {
  CLI::App &added = *app.add_subcommand(name, help);
  added
      .add_option("PROGRAM", request.setup.input.path,
                  "An executable, shared library, object or archive")
      ->required()
      ->type_name("");
  added.callback([&request, command] { request.command = command; });
  add_common_options(added, request);
  return added;
}

void add_question(CLI::App &command, Request &request, const std::string &help, bool required) {
  // Newer versions of CLI11 allow no colon in a name.
  command.add_option("POSITION", request.where, "FILE:LINE, or with :COLUMN the operation there")
      ->required()
      ->type_name("");
  add_value(command, "EXPR", "", help, [&request](const std::string &text) {
    request.expression = text;
  })->required(required);
}

CLI::App &add_stack_bounds(CLI::App &command, StackOptions &options) {
  add_list(command, "--frame", "FUNCTION=BYTES",
           "The size of a frame that varies, or the depth of code that has no frame size",
           options.frames);
  add_list(command, "--recursion", "FUNCTION=TIMES",
           "How often a function can be on one stack at once", options.recursion);
  add_list(command, "--call", "FILE:LINE=BYTES", "The depth of a call's unknown targets",
           options.calls);
  add_value(command, "--interrupt-frame", "BYTES",
            "What the processor pushes for an interrupt; known for a Cortex-M",
            [&options](const std::string &text) { options.interrupt = text; });
  add_value(command, "--switch-frame", "BYTES", "What the kernel saves on a task's stack besides",
            [&options](const std::string &text) { options.context_switch = text; });
  return command;
}

void describe_command_line(CLI::App &app, Request &request) {
  app.set_version_flag("--version", "lfcpa " LFCPA_VERSION " (reads section format " +
                                        std::to_string(kFormatVersion) + ")");
  app.require_subcommand(1);
  add_common_options(app, request);

  CLI::App &query = add_command(app, request, Command::Query, "query",
                                "What a pointer can point to at a line of the source");
  add_question(query, request,
               "A C expression, such as p, s->next->data or a[2], as it is just before the line; "
               "by default each pointer used on it",
               false);
  query.add_flag("--contexts", request.details.contexts, "Split the answer by call path");
  add_value(query, "--paths", "N", "List up to N call paths for each context; 8 by default",
            [&](const std::string &text) {
              request.details.most_paths = whole_number("--paths", text, 1);
              request.details.contexts = true;
            });
  add_value(query, "--why", "TARGET", "Show the assignments and calls that brought TARGET there",
            [&](const std::string &name) { request.details.why = name; });

  add_command(app, request, Command::Calls, "calls", "Each indirect call and its targets");

  CLI::App &graph = add_command(app, request, Command::Callgraph, "callgraph",
                                "The call graph, with indirect calls resolved");
  graph.add_option("-f,--format", request.format, "By default the output's suffix, else dot")
      ->type_name("FORMAT")
      ->check(CLI::IsMember({"dot", "json", "ci"}));
  add_list(graph, "--stack-usage", "PATH",
           "For ci: add frame sizes from a .su file of -fstack-usage, or all in a folder",
           request.stack_usage);

  CLI::App &stack = add_command(app, request, Command::Stack, "stack",
                                "The worst-case stack depth of main, each task and each handler");
  add_list(add_stack_bounds(stack, request.stack), "--limit", "[NAME=]BYTES",
           "Fail unless each stack, or the named one, is sure to fit", request.stack.limits);

  add_stack_bounds(add_command(app, request, Command::Report, "report",
                               "One self-contained HTML page of the source and its pointers"),
                   request.stack);
  add_command(app, request, Command::Lsp, "lsp", "A language server, to run beside clangd")
      .add_flag("--stdio")
      ->description("Accepted because editors pass it; there is no other way");
  add_question(add_command(app, request, Command::Writers, "writers",
                           "The statements that can write a variable or member"),
               request, kPlaceHelp, true);
  add_question(add_command(app, request, Command::Readers, "readers",
                           "The statements that can read a variable or member"),
               request, kPlaceHelp, true);
  // Set last, or each command's help would inherit it.
  app.footer(kFooter);
}

std::string usage_message(CLI::App &app, const CLI::ParseError &error) {
  if (!app.get_subcommands().empty())
    return error.what() + ("\nsee lfcpa " + app.get_subcommands().front()->get_name() + " --help");
  std::vector<std::string> commands;
  for (const CLI::App *command : app.get_subcommands({}))
    commands.push_back(command->get_name());
  const std::vector<std::string> extra = app.remaining();
  std::string message = error.what();
  if (!extra.empty())
    message = (extra[0].starts_with('-') ? "no option " : "no command ") + in_quotes(extra[0]);
  return message + "\nthe commands are " + join(commands) + "; see lfcpa --help";
}

void run_command_line(int argc, char **argv) {
  Request request;
  CLI::App app("Asks what the pointers of a program built with the lfcpa plugin can point to.",
               "lfcpa");
  describe_command_line(app, request);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &shown) {
    app.exit(shown);
    return;
  } catch (const CLI::ParseError &error) {
    throw Failure(Status::Usage, usage_message(app, error));
  }
  run(request);
}

} // namespace
} // namespace lfcpa::cli

int main(int argc, char **argv) {
  using namespace lfcpa::cli;
  // A limit on file sizes must give an error, and leave no temporary file.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    run_command_line(argc, argv);
    return static_cast<int>(Status::Answered);
  } catch (const Failure &failure) {
    tell("error", failure.what());
    return static_cast<int>(failure.status());
  } catch (const std::bad_alloc &) {
    tell("error", "out of memory\na smaller --budget needs less");
  } catch (const std::exception &error) {
    tell("internal error", error.what());
  }
  return static_cast<int>(Status::Internal);
}
