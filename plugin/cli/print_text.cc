#include "answers/set_text.h"
#include "cli/print.h"
#include "messages/text.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

/// In a set of more targets than this, those of another type than the call are listed apart.
constexpr size_t kSmallSet = 8;
constexpr size_t kListedMisfits = 16;
constexpr size_t kListedCauses = 5;
constexpr size_t kQuotedBytes = 160;

/// The set and `suffix` to the end of the line, and under it the groups of a large one.
std::string set_lines(const Answers &records, const PointeeSet &set, Style style,
                      const std::string &suffix, const std::string &indent) {
  const SetText parts = set_text(records.overview(), set, style.all);
  std::string text = parts.head + suffix + "\n";
  for (const std::string &group : parts.groups)
    text += indent + group + "\n";
  return parts.groups.empty() ? text : text + indent + "--all lists every one\n";
}

std::string heading(const Answers &records, Position at, const std::string &function) {
  return records.position(at, at.column != 0) + ": in " + function + "\n";
}

std::string contexts_text(const Answers &records, const Answer &answer, Style style) {
  std::string text;
  for (const ContextAnswer &context : answer.contexts) {
    const std::string set = ": " + set_text(records.overview(), context.set, style.all).head + "\n";
    for (const Route &path : context.paths) {
      text += path.from_outside ? "    outside > " : "    ";
      for (const Station &call : path.calls)
        text += call.function + " (" + records.position(call.position) + ") > ";
      text += answer.function + set;
    }
    if (context.more_paths || context.paths.empty())
      text += "    other call paths" + set;
  }
  return text;
}

std::string why_text(const Answers &records, const Why &why, Quotes &quotes) {
  std::string text =
      "    why " + why.target + (why.approximated ? " (by the pre-analysis):\n" : ":\n");
  if (why.steps.empty())
    text += "      no chain of assignments was found\n";
  std::string previous;
  for (const Station &step : why.steps) {
    const std::string where = records.position(step.position);
    text += "      " + (where.empty() ? "" : where + ": ") +
            (step.function.empty() ? "" : "in " + step.function + ": ") + step.text + "\n";
    if (std::exchange(previous, where) != where)
      text += quotes.line(step.position, "        ");
  }
  if (!why.cause.empty())
    text += "    cause: " + why.cause + "\n    help: " + why.advice + "\n";
  return text;
}

/// The line of a call from its set on, and on further lines what needs saying about that.
std::string targets_text(Answers &records, const Call &call, Style style) {
  const bool large = call.size > kSmallSet;
  PointeeSet likely = records.set(call.fitting);
  const std::vector<Pointee> misfits = records.set(call.misfits).members;
  if (!large)
    std::ranges::copy(misfits, std::back_inserter(likely.members));
  std::ranges::copy_if(
      records.set(call.others).members, std::back_inserter(likely.members),
      [&](const Pointee &one) { return !large || one.kind == ObjectKind::Special; });
  sort_by_name(likely.members);
  likely.approximated = call.approximated;
  std::string mark = call.status == CallStatus::NotReached ? " (not reached)" : "";
  if (call.status == CallStatus::Unknown || call.status == CallStatus::NoTarget)
    mark = std::string(style.colour ? "  \033[1;31m" : "  ") +
           (call.status == CallStatus::Unknown ? "<-- UNKNOWN TARGET" : "<-- NO TARGET") +
           (style.colour ? "\033[0m" : "");
  const size_t most = style.all ? SIZE_MAX : kListedMisfits;
  std::string text = printable(set_lines(records, likely, style, "", "    "));
  if (large && !misfits.empty())
    text += "    also, but not of the call's type: {" +
            printable(abridged(names_of(misfits), most)) + "}\n";
  if (large && call.data_objects != 0)
    text += "    also, but no function: " + counted(call.data_objects, "object") + "\n";
  if (const PointeeSet escaped = records.set(call.escaped); !escaped.members.empty())
    text += "    unknown may be an escaped function of the call's type: {" +
            printable(abridged(names_of(escaped.members), most)) + "}\n";
  return text.insert(text.find('\n'), mark);
}

std::string causes_text(Answers &records, Style style) {
  const std::vector<RankedCause> &causes = records.calls().causes;
  if (causes.empty())
    return "";
  const size_t listed = style.all ? causes.size() : std::min(causes.size(), kListedCauses);
  std::string text = "where unknown comes from:\n";
  for (const RankedCause &cause : std::span(causes).first(listed)) {
    const std::string where = records.position(cause.position);
    text += "  " + counted(cause.calls, "call") + ", " +
            counted(cause.dereferences, "dereference") + ": " +
            (where.empty() ? "" : where + ": ") + cause.text + "\n      help: " + cause.advice +
            "\n";
  }
  if (listed < causes.size())
    text += "  and " + counted(causes.size() - listed, "lesser cause") + "; --all lists them\n";
  return printable(text);
}

} // namespace

void Quotes::mention(Position position) {
  if (position.file)
    mentioned_.insert(position.file);
}

std::string Quotes::line(Position position, const std::string &indent) {
  mention(position);
  const std::string text = sources_->quote(position);
  return text.empty() ? "" : indent + "| " + shortened(text, kQuotedBytes) + "\n";
}

std::string Quotes::warning(const Table<FileId, std::string> &file_names) const {
  std::set<std::string> changed;
  for (FileId file : mentioned_)
    if (sources_->changed(file))
      changed.insert(file_names[file]);
  if (changed.empty())
    return "";
  return abridged({changed.begin(), changed.end()}, kListedCauses) +
         (changed.size() == 1 ? " has" : " have") +
         " changed since the program was built\nline numbers are those of the build, and no "
         "changed source is shown";
}

std::string status_of(const Call &call) {
  constexpr std::array kNames = {"resolved", "unknown", "no target", "not reached"};
  return kNames.at(static_cast<size_t>(call.status));
}

std::string query_text(const Answers &records, const Question &question,
                       const std::vector<Answer> &answers, Style style, Quotes &quotes) {
  if (answers.empty())
    return printable(question.where.file) + ":" + std::to_string(question.where.line) +
           ": no pointer is used on this line\n";
  std::string text;
  std::string previous;
  for (const Answer &answer : answers) {
    const std::string own = heading(records, answer.position, answer.function);
    if (std::exchange(previous, own) != own)
      text += own;
    text +=
        "  " + answer.expression + " -> " +
        set_lines(records, answer.set, style, answer.reached ? "" : " (not reached)", "      ") +
        contexts_text(records, answer, style);
    if (answer.why)
      text += why_text(records, *answer.why, quotes);
  }
  return printable(text);
}

std::string accessors_text(const Answers &records, const PlaceAnswer &answer, bool writes,
                           Style style, Quotes &quotes) {
  const Accessors &found = answer.accessors;
  std::string text = heading(records, answer.position, answer.function) + "  " + answer.expression;
  if (found.variable)
    text += " is a local variable whose address is never taken\n";
  else
    text += " is " + set_lines(records, found.cells, style, answer.reached ? "" : " (not reached)",
                               "      ");
  std::string previous;
  const auto list = [&](const std::vector<Accessor> &statements) {
    constexpr std::array kMarks = {"", " (through unknown)", " (frees it)", " (only by %n)"};
    for (const Accessor &one : statements) {
      text += records.position(one.position, true) + ": in " + one.function + ": " + one.text +
              kMarks.at(static_cast<size_t>(one.manner)) + "\n";
      if (const std::string line = records.position(one.position);
          std::exchange(previous, line) != line)
        text += quotes.line(one.position, "  ");
    }
  };
  list(found.statements);
  if (style.all)
    list(found.others);
  const std::string can = writes ? " can write it" : " can read it";
  text += counted(found.statements.size(), "statement") + can + "\n";
  for (const auto &[manner, words] : {std::pair{Manner::ThroughUnknown, can + " through unknown"},
                                      {Manner::Freed, " can free it"},
                                      {Manner::Printed, can + " only by a %n in their format"}})
    if (const auto count = std::ranges::count(found.others, manner, &Accessor::manner); count != 0)
      text += std::to_string(count) + " more" + words + (style.all ? "\n" : "; --all lists them\n");
  if (found.outside)
    text += "outside code" + can + " too\n";
  if (found.variable && !writes)
    text += "arithmetic and tests on a number are not listed\n";
  return printable(text);
}

std::string calls_text(Answers &records, Style style) {
  const std::vector<Call> &calls = records.calls().calls;
  std::map<std::string, size_t> counts;
  std::string text;
  for (const Call &call : calls) {
    ++counts[status_of(call)];
    counts["approximated"] += call.approximated ? 1 : 0;
    text += printable(records.position(call.position, true) + ": in " + call.function + ": " +
                      call.expression + " -> ") +
            targets_text(records, call, style);
  }
  std::vector<std::string> summary;
  for (const auto &[key, words] : {std::pair("resolved", "resolved"),
                                   {"unknown", "with unknown"},
                                   {"no target", "with no target"},
                                   {"not reached", "not reached"},
                                   {"approximated", "approximated"}})
    if (counts[key] != 0)
      summary.push_back(std::to_string(counts[key]) + " " + words);
  return text + causes_text(records, style) + counted(calls.size(), "indirect call") +
         (calls.empty() ? "" : ": ") + join(summary) + "\n";
}

} // namespace lfcpa::cli
