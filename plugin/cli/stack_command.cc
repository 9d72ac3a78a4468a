#include "cli/stack_command.h"

#include "messages/failure.h"
#include "messages/tell.h"
#include "messages/text.h"
#include "stack/print.h"

#include <algorithm>
#include <charconv>

namespace lfcpa::cli {
namespace {

constexpr size_t kPlacesInNote = 5;

/// Sizes of stacks are often written in hexadecimal.
uint64_t bound_in(const std::string &option, std::string_view text, uint64_t least) {
  const bool hexadecimal = text.starts_with("0x");
  const std::string_view digits = text.substr(hexadecimal ? 2 : 0);
  uint64_t value = 0;
  const auto [end, error] =
      std::from_chars(digits.begin(), digits.end(), value, hexadecimal ? 16 : 10);
  if (error != std::errc() || end != digits.end() || value < least || value > kMostStackBound)
    throw Failure(Status::Usage, option + " takes a whole number from " + std::to_string(least) +
                                     " to " + std::to_string(kMostStackBound) + ", not " +
                                     in_quotes(std::string(text)));
  return value;
}

/// Without `form`, the name may be left out, and is then empty.
std::map<std::string, uint64_t> named_bounds(const std::string &option, const char *form,
                                             const std::vector<std::string> &texts,
                                             uint64_t least = 0) {
  std::map<std::string, uint64_t> bounds;
  for (const std::string &text : texts) {
    const size_t equals = text.rfind('=');
    const std::string name = equals == std::string::npos ? "" : text.substr(0, equals);
    if (form && name.empty())
      throw Failure(Status::Usage, option + " takes " + form + ", not " + in_quotes(text));
    bounds[name] = bound_in(option, std::string_view(text).substr(equals + 1), least);
  }
  return bounds;
}

StackBounds bounds_of(const StackOptions &options) {
  StackBounds bounds{named_bounds("--frame", "FUNCTION=BYTES", options.frames),
                     named_bounds("--recursion", "FUNCTION=TIMES", options.recursion, 1),
                     named_bounds("--call", "FILE:LINE=BYTES or FUNCTION=BYTES", options.calls)};
  if (options.interrupt)
    bounds.interrupt = bound_in("--interrupt-frame", *options.interrupt, 0);
  if (options.context_switch)
    bounds.context_switch = bound_in("--switch-frame", *options.context_switch, 0);
  return bounds;
}

/// A message for each stack that does not meet its limit.
std::vector<std::string> over_limit(const Stacks &stacks,
                                    const std::map<std::string, uint64_t> &limits) {
  std::vector<std::string> names;
  std::vector<std::string> over;
  const auto check = [&](const Stack &stack, const std::string &fallback) {
    names.push_back(stack.name);
    const auto limit = limits.find(limits.contains(stack.name) ? stack.name : fallback);
    if (limit != limits.end() && (stack.bytes > limit->second || !stack.gaps.empty()))
      over.push_back(title_of(stack) + " needs " + depth_of(stack) +
                     (stack.bytes > limit->second ? ", over" : ", and may be over") +
                     " the limit of " + std::to_string(limit->second));
  };
  for (const Stack &stack : stacks.stacks)
    check(stack, "");
  if (stacks.nested)
    check(*stacks.nested, stacks.nested->name);
  // A check that checks nothing must not pass.
  for (const auto &[name, bytes] : limits)
    if (name.empty() ? names.empty() : std::ranges::count(names, name) == 0)
      throw Failure(Status::NotFound, "--limit: the program has no stack" +
                                          (name.empty() ? "" : " named " + in_quotes(name)) +
                                          suggestion("stacks", nearest(name, names)));
  return over;
}

Stacks measure(const Setup &setup, const StackBounds &bounds, const Analysis &analysis) {
  return measure_stacks(setup.input, analysis.loaded(), analysis.solution(), analysis.names(),
                        bounds);
}

} // namespace

void answer_stack(const Setup &setup, const StackOptions &options, bool json, bool all,
                  const std::function<void(const std::string &)> &deliver) {
  const StackBounds bounds = bounds_of(options);
  const auto limits = named_bounds("--limit", nullptr, options.limits);
  Analysis analysis(setup);
  analysis.prepare();
  analysis.solve();
  const Stacks stacks = measure(setup, bounds, analysis);
  for (const std::string &warning : stacks.warnings)
    tell("warning", warning);
  std::vector<std::string> places;
  for (Position position : stacks.without_target)
    places.push_back(analysis.names().position(position));
  if (!places.empty())
    tell("note", "no function is ever in the pointer of " + counted(places.size(), "call") + ": " +
                     abridged(places, all ? places.size() : kPlacesInNote) +
                     "\nif an interrupt handler sets it, name that with --interrupt");
  if (stacks.lacks_interrupts)
    tell("note", "what an interrupt, a signal or a switch of tasks pushes is not counted\n"
                 "--interrupt-frame and --switch-frame add it");
  const std::vector<std::string> over = over_limit(stacks, limits);
  deliver(json ? stacks_json(stacks, analysis.loaded())
               : stacks_text(stacks, analysis.names(), all));
  if (!over.empty())
    throw Failure(Status::OverLimit, join(over, "\n"));
}

std::string stacks_for_report(const Setup &setup, const StackOptions &options,
                              const Analysis &analysis) {
  return stacks_json(measure(setup, bounds_of(options), analysis), analysis.loaded());
}

} // namespace lfcpa::cli
