// The commands, from a parsed command line to their output.
#pragma once

#include "cli/query.h"
#include "cli/stack_command.h"

namespace lfcpa::cli {

enum class Command : uint8_t { Query, Writers, Readers, Calls, Callgraph, Report, Stack, Lsp };

struct Request {
  Command command = Command::Query;
  Setup setup;
  /// Empty for standard output.
  std::string output;
  bool json = false;
  bool all = false;

  std::string where;
  std::optional<std::string> expression;
  Details details;

  /// `dot`, `json` or `ci`. Empty to go by `json` and the output's suffix.
  std::string format;
  std::vector<std::string> stack_usage;

  StackOptions stack;
};

/// Throws a `Failure`, and has then replaced no file.
void run(const Request &request);

} // namespace lfcpa::cli
