#include "cli/print.h"
#include "messages/text.h"
#include "report/spelling.h"

#include <set>

namespace lfcpa::cli {
namespace {

/// In a set of more targets than this, those of another type than the call are listed apart.
constexpr size_t kSmallSet = 8;
constexpr size_t kListedMisfits = 16;

std::string set_text(const Analysis &analysis, const Answered &set, TypeId pointer) {
  return analysis.names.set(set.locations, pointee_type(analysis.solution.program(), pointer)) +
         (set.approximated ? " (approximated)" : "");
}

std::string path_text(const Analysis &analysis, const CallPath &path, FunctionId callee) {
  const Names &names = analysis.names;
  std::string text = path.from_outside ? "outside > " : "";
  for (Point call : path.calls)
    text += names.function(call.function) + " (" +
            names.position(statement_at(analysis.solution.program(), call).position) + ") > ";
  return text + names.function(callee);
}

std::string contexts_text(const Analysis &analysis, const Answer &answer) {
  std::string text;
  for (const ContextAnswer &context : answer.contexts) {
    const std::string set = ": " + set_text(analysis, context.set, answer.subject.type) + "\n";
    for (const CallPath &path : context.paths.paths)
      text += "    " + path_text(analysis, path, answer.subject.function) + set;
    if (!context.paths.complete || context.paths.paths.empty())
      text += "    other call paths" + set;
  }
  return text;
}

std::string reasons_text(const Analysis &analysis, const Answer &answer) {
  if (answer.explained.empty())
    return "";
  SourceLines source(analysis.solution.program());
  std::string text = "    why " + answer.explained +
                     (answer.explanation.approximated ? " (by the pre-analysis):\n" : ":\n");
  if (answer.explanation.reasons.empty())
    text += "      no chain of assignments was found\n";
  std::string previous;
  for (const Reason &reason : answer.explanation.reasons) {
    const std::string where = analysis.names.position(reason.position);
    text += "      " + (where.empty() ? "" : where + ": ") +
            (reason.function ? "in " + analysis.names.function(reason.function) + ": " : "") +
            reason.text + "\n";
    const std::string_view line = source.at(reason.position);
    if (std::exchange(previous, where) != where && !line.empty())
      text += "        | " + shortened(line, 160) + "\n";
  }
  return text;
}

std::string braced(const std::vector<std::string> &names) { return "{" + join(names) + "}"; }

/// The set of a call, and on further lines what needs saying about it.
std::pair<std::string, std::string> targets_text(const Analysis &analysis,
                                                 const IndirectCall &call) {
  const Names &names = analysis.names;
  const bool large = call.pointees.locations.size() > kSmallSet;
  std::vector<Location> likely;
  std::vector<std::string> misfits;
  std::set<ObjectId> data;
  for (const CallTarget &target : call.targets) {
    if (large && !target.fits)
      misfits.push_back(names.object(target.function));
    else
      likely.push_back({target.function});
  }
  for (const Location &location : call.pointees.locations) {
    const Object &object = analysis.solution.program().objects[location.object];
    if (large && has_cells(object))
      data.insert(location.object);
    else if (object.kind != ObjectKind::Function)
      likely.push_back(location);
  }
  std::string notes;
  if (!misfits.empty())
    notes += "    also, but not of the call's type: {" + abridged(misfits, kListedMisfits) + "}\n";
  if (!data.empty())
    notes += "    also, but no function: " + counted(data.size(), "object") + "\n";
  if (!call.escaped.empty()) {
    std::vector<std::string> escaped;
    for (ObjectId id : call.escaped)
      escaped.push_back(names.object(id));
    notes += "    unknown may be an escaped function of the call's type: " + braced(escaped) + "\n";
  }
  return {names.set(likely), notes};
}

} // namespace

std::string status_of(const IndirectCall &call) {
  if (!call.reached)
    return "not reached";
  if (call.unknown)
    return "unknown";
  return call.targets.empty() ? "no target" : "resolved";
}

std::vector<std::string> callee_expressions(const Analysis &analysis,
                                            const std::vector<IndirectCall> &calls) {
  const Program &program = analysis.solution.program();
  std::map<FunctionId, Spelling> spellings;
  std::vector<std::string> expressions;
  for (const IndirectCall &call : calls) {
    const FunctionId function = call.point.function;
    const Spelling &spelling =
        spellings.try_emplace(function, program, analysis.names, function).first->second;
    expressions.push_back(spelling.value(statement_at(program, call.point).operands.front()));
  }
  return expressions;
}

std::string query_text(const Analysis &analysis, const Question &question,
                       const std::vector<Answer> &answers) {
  if (answers.empty())
    return printable(question.where.file) + ":" + std::to_string(question.where.line) +
           ": no pointer is used on this line\n";
  std::string text;
  std::string previous;
  for (const Answer &answer : answers) {
    const Watch &subject = answer.subject;
    const std::string heading = analysis.names.position(subject.position) + ": in " +
                                analysis.names.function(subject.function) + "\n";
    if (std::exchange(previous, heading) != heading)
      text += heading;
    text += "  " + subject.expression + " -> " + set_text(analysis, answer.set, subject.type) +
            (answer.reached ? "\n" : " (not reached)\n") + contexts_text(analysis, answer) +
            reasons_text(analysis, answer);
  }
  return printable(text);
}

std::string calls_text(const Analysis &analysis, const std::vector<IndirectCall> &calls,
                       bool colour) {
  const std::vector<std::string> callees = callee_expressions(analysis, calls);
  std::map<std::string, size_t> counts;
  std::string text;
  for (size_t i = 0; i < calls.size(); ++i) {
    const IndirectCall &call = calls[i];
    const Position at = statement_at(analysis.solution.program(), call.point).position;
    const auto [set, notes] = targets_text(analysis, call);
    const std::string status = status_of(call);
    ++counts[status];
    counts["approximated"] += call.approximated ? 1 : 0;
    text += printable(analysis.names.position(at) + ":" + std::to_string(at.column) + ": in " +
                      analysis.names.function(call.point.function) + ": " + callees[i] + " -> " +
                      set + (call.approximated ? " (approximated)" : ""));
    if (!call.reached)
      text += " (not reached)";
    else if (status != "resolved")
      text += std::string(colour ? "  \033[1;31m" : "  ") +
              (call.unknown ? "<-- UNKNOWN TARGET" : "<-- NO TARGET") + (colour ? "\033[0m" : "");
    text += "\n" + printable(notes);
  }
  std::vector<std::string> summary;
  for (const auto &[key, words] : {std::pair("resolved", "resolved"),
                                   {"unknown", "with unknown"},
                                   {"no target", "with no target"},
                                   {"not reached", "not reached"},
                                   {"approximated", "approximated"}})
    if (counts[key] != 0)
      summary.push_back(std::to_string(counts[key]) + " " + words);
  return text + counted(calls.size(), "indirect call") + (calls.empty() ? "" : ": ") +
         join(summary) + "\n";
}

} // namespace lfcpa::cli
