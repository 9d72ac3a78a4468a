#include "stack/print.h"

#include "cli/print.h"
#include "messages/text.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace lfcpa::cli {
namespace {

using Json = nlohmann::ordered_json;

constexpr size_t kGapsShown = 10;
constexpr size_t kEntriesShown = 5;
constexpr size_t kWidestName = 32;

std::string step_remarks(const StackStep &step, const Names &names) {
  std::vector<std::string> remarks;
  if (step.call.file)
    remarks.push_back(names.position(step.call) +
                      (step.inlined.empty() ? "" : " in inlined " + step.inlined));
  if (step.indirect)
    remarks.emplace_back("through a pointer");
  if (step.times == 0)
    remarks.emplace_back("ends in a tail call");
  if (step.times > 1)
    remarks.push_back(fmt::format("{} times {}", step.times, step.bytes));
  if (step.given)
    remarks.emplace_back("as given");
  return join(remarks);
}

std::string path_text(const Stack &stack, const Names &names) {
  size_t width = 0;
  for (const StackStep &step : stack.path)
    width = std::max(width, std::min(step.function.size(), kWidestName));
  std::string text;
  for (const StackStep &step : stack.path) {
    const std::string remarks = step_remarks(step, names);
    text += fmt::format("{:>8}  {:{}}{}\n", step.bytes * step.times, step.function,
                        remarks.empty() ? 1 : width, remarks.empty() ? "" : "  " + remarks);
  }
  return text;
}

std::string gaps_text(const Stack &stack, const Names &names, bool all) {
  const size_t shown = all ? stack.gaps.size() : std::min(stack.gaps.size(), kGapsShown);
  std::string text;
  for (const StackGap &gap : std::span(stack.gaps).first(shown))
    text += fmt::format("  {}{}; give {}\n",
                        gap.position.file ? names.position(gap.position) + ": " : "", gap.text,
                        gap.option);
  if (shown < stack.gaps.size())
    text += fmt::format("  and {} more; --all lists them\n", stack.gaps.size() - shown);
  return text;
}

Json place_json(const Program &program, Position at) {
  if (!at.file)
    return nullptr;
  Json place = {{"file", valid_utf8(program.files[at.file].path)}, {"line", at.line}};
  if (at.column != 0)
    place["column"] = at.column;
  return place;
}

Json stack_json(const Stack &stack, const Program &program) {
  constexpr std::array kCauses = {"recursion", "variable frame", "assembly", "no frame size",
                                  "unknown target"};
  Json path = Json::array();
  for (const StackStep &step : stack.path)
    path.push_back({{"function", valid_utf8(step.function)},
                    {"bytes", step.bytes * step.times},
                    {"frame", step.bytes},
                    {"times", step.times},
                    {"call", place_json(program, step.call)},
                    {"inlined", step.inlined.empty() ? Json() : Json(valid_utf8(step.inlined))},
                    {"indirect", step.indirect},
                    {"given", step.given}});
  Json causes = Json::array();
  for (const StackGap &gap : stack.gaps)
    causes.push_back({{"kind", kCauses.at(static_cast<size_t>(gap.kind))},
                      {"function", valid_utf8(gap.function)},
                      {"position", place_json(program, gap.position)},
                      {"cause", valid_utf8(gap.text)},
                      {"help", valid_utf8(gap.option)}});
  return {{"name", valid_utf8(stack.name)},
          {"kind", kind_name(stack.kind)},
          {"started", place_json(program, stack.started)},
          {"bytes", stack.bytes},
          {"at_least", !stack.gaps.empty()},
          {"path", std::move(path)},
          {"causes", std::move(causes)}};
}

} // namespace

std::string title_of(const Stack &stack) {
  const std::string kind = kind_name(stack.kind);
  return stack.kind == StackKind::Main || stack.name == kind ? stack.name : kind + ' ' + stack.name;
}

std::string depth_of(const Stack &stack) {
  return (stack.gaps.empty() ? "" : "at least ") + counted(stack.bytes, "byte");
}

std::string stacks_text(const Stacks &stacks, const Names &names, bool all) {
  std::string text;
  size_t entries = 0;
  for (const Stack &stack : stacks.stacks) {
    text += title_of(stack) +
            (stack.started.file ? ", started at " + names.position(stack.started) : "") + ": " +
            depth_of(stack) + '\n';
    if (stack.kind != StackKind::Entry || ++entries <= kEntriesShown || all)
      text += path_text(stack, names) + gaps_text(stack, names, all);
  }
  if (stacks.nested)
    text +=
        "nested, with every handler on the main stack at once: " + depth_of(*stacks.nested) + '\n';
  return printable(text.empty() ? "the program has no entry point with code\n" : text);
}

std::string stacks_json(const Stacks &stacks, const Loaded &loaded) {
  const Program &program = loaded.program;
  Json list = Json::array();
  for (const Stack &stack : stacks.stacks)
    list.push_back(stack_json(stack, program));
  Json calls = Json::array();
  for (Position position : stacks.without_target)
    calls.push_back(place_json(program, position));
  Json document = Json::parse(empty_json("stack", loaded));
  document["stacks"] = std::move(list);
  document["nested"] = stacks.nested ? stack_json(*stacks.nested, program) : Json();
  document["calls_without_target"] = std::move(calls);
  return document.dump(2) + '\n';
}

} // namespace lfcpa::cli
