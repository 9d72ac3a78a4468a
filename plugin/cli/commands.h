// The four commands, from a parsed command line to their output.
#pragma once

#include "cli/analysis.h"
#include "elf/load.h"

#include <optional>

namespace lfcpa::cli {

enum class Command : uint8_t { Query, Calls, Callgraph, Report };

struct Request {
  Command command = Command::Query;
  Input input;
  /// Empty for standard output.
  std::string output;
  bool json = false;
  bool stats = false;
  AnalysisOptions analysis;

  std::string where;
  std::optional<std::string> expression;
  bool contexts = false;
  size_t most_paths = 8;
  std::optional<std::string> why;

  /// `dot`, `json` or `ci`. Empty to go by `json` and the output's suffix.
  std::string format;
  std::vector<std::string> stack_usage;
};

/// Throws a `Failure`, and has then written no answer.
void run(const Request &request);

/// Writes `lfcpa: KIND: MESSAGE` to standard error, with any further lines indented.
void tell(const std::string &kind, const std::string &message);

} // namespace lfcpa::cli
