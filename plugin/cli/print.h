// The command's answers as text for people, and as JSON. docs/command.md shows both.
#pragma once

#include "cli/query.h"
#include "report/callgraph.h"

namespace lfcpa::cli {

/// The `version` of each JSON document. Keys may be added without changing it.
constexpr int kJsonVersion = 1;

std::string query_text(const Analysis &analysis, const Question &question,
                       const std::vector<Answer> &answers);
/// With `colour`, calls with no target or with `unknown` are also highlighted for a terminal.
std::string calls_text(const Analysis &analysis, const std::vector<IndirectCall> &calls,
                       bool colour);

std::string query_json(const Loaded &loaded, const Analysis &analysis, const Question &question,
                       const std::vector<Answer> &answers);
std::string calls_json(const Loaded &loaded, const Analysis &analysis,
                       const std::vector<IndirectCall> &calls);
std::string callgraph_json(const Loaded &loaded, const CallGraph &graph);

/// What each call goes through, as the source would spell it.
std::vector<std::string> callee_expressions(const Analysis &analysis,
                                            const std::vector<IndirectCall> &calls);

/// `resolved`, `unknown`, `no target` or `not reached`.
std::string status_of(const IndirectCall &call);

} // namespace lfcpa::cli
