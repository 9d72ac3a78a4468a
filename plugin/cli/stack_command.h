// `lfcpa stack`: its options, and the check of `--limit`.
#pragma once

#include "cli/analysis.h"

#include <functional>

namespace lfcpa::cli {

/// As the user wrote them.
struct StackOptions {
  std::vector<std::string> limits;
  std::vector<std::string> frames;
  std::vector<std::string> recursion;
  std::vector<std::string> calls;
  std::optional<std::string> interrupt;
  std::optional<std::string> context_switch;
};

/// Gives the answer to `deliver`, and only then throws the `Failure` for a limit that is not met.
void answer_stack(const Setup &setup, const StackOptions &options, bool json, bool all,
                  const std::function<void(const std::string &)> &deliver);

/// The answer in JSON, for the HTML report.
std::string stacks_for_report(const Setup &setup, const StackOptions &options,
                              const Analysis &analysis);

} // namespace lfcpa::cli
