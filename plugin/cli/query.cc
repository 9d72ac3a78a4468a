#include "cli/query.h"

#include "expressions/written.h"
#include "messages/failure.h"
#include "messages/progress.h"
#include "messages/text.h"
#include "reasons/paths.h"
#include "reasons/why.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

std::vector<Found> look_up(Answers &records, const Sources &sources, const Question &question) {
  const FileLine &where = question.where;
  const FileId file = find_file(sources, records.overview().code, where);
  if (!question.expression)
    return records.find(file, where.line, where.column, Aspect::Read, "");
  return records.find(file, where.line, where.column,
                      question.place ? Aspect::Place : Aspect::Before,
                      expression_key(question.expression->text));
}

Position position_of(const Found &found) {
  return {found.code->position.file, found.code->position.line, found.finding->column};
}

/// With the user's own spaces.
std::string expression_of(const Found &found, const Question &question) {
  const std::string &saved = found.finding->expression;
  if (!question.expression || expression_key(saved) != found.finding->question)
    return saved;
  const Term &whole = question.expression->terms.back();
  return question.expression->text.substr(whole.begin, whole.end - whole.begin);
}

/// The member called `name`; else one that is in the object so called, with or without the `f::`
/// of a local.
const NamedLocation *find_target(const std::vector<NamedLocation> &members, const Names &names,
                                 std::string name) {
  if (name.starts_with('&'))
    name.erase(0, 1);
  const auto is_called = [&](const std::string &full) {
    return full == name || full.ends_with("::" + name);
  };
  auto found = std::ranges::find(members, name, &NamedLocation::name);
  if (found == members.end())
    found = std::ranges::find_if(members, [&](const NamedLocation &member) {
      return is_called(member.name) || is_called(names.object(member.location.object));
    });
  return found == members.end() ? nullptr : &*found;
}

/// One answer's pointer, in each context that reaches it.
class Subject {
public:
  Subject(const Solved &solved, const Answer &answer)
      : analysis_(solved.analysis()), solution_(analysis_.solution()),
        program_(solution_.program()), names_(analysis_.names()), answer_(answer) {
    const std::vector<Watch> &watches = solved.posed().watches;
    const std::vector<Point> points = locate(program_, watches);
    for (size_t i = 0; i < watches.size(); ++i) {
      const Watch &watch = watches[i];
      if (names_.function(watch.function) != answer.function ||
          watch.expression != answer.expression ||
          (answer.position.column != 0 && watch.position.column != answer.position.column))
        continue;
      pointee_ = pointee_ ? pointee_ : pointee_type(program_, watch.type);
      for (ContextId context : solution_.contexts(watch.function))
        if (const Point own{solution_.function_of(context), points[i].block, points[i].index};
            solution_.reached(own, context))
          starts_.push_back({{context, own}, watched_pointer(program_, watch)});
    }
    std::ranges::stable_sort(starts_, {}, &Start::use);
  }

  std::vector<ContextAnswer> by_context(const PathFinder &finder, size_t most_paths) const {
    std::vector<ContextAnswer> answers;
    const auto context_of = [](const Start &start) { return start.use.context; };
    for (auto first = starts_.begin(), last = first; first != starts_.end(); first = last) {
      last = std::ranges::upper_bound(starts_, first->use.context, {}, context_of);
      const CallPaths paths = finder.paths_to(first->use.context, most_paths);
      ContextAnswer &one = answers.emplace_back(ContextAnswer{.more_paths = !paths.complete});
      for (const CallPath &path : paths.paths)
        one.paths.push_back(route(path));
      for (NamedLocation &member : members({first, last}, one.set.approximated)) {
        const Object &object = program_.objects[member.location.object];
        one.set.members.push_back({std::move(member.name), object.kind, object.position});
      }
    }
    std::ranges::stable_sort(answers, {}, [](const ContextAnswer &one) {
      std::vector<Position> calls;
      if (!one.paths.empty())
        for (const Station &call : one.paths.front().calls)
          calls.push_back(call.position);
      return calls;
    });
    return answers;
  }

  std::optional<Why> why(const std::string &target) const {
    bool approximated = false;
    const std::vector<NamedLocation> all = members(starts_, approximated);
    const NamedLocation *found = find_target(all, names_, target);
    if (found == nullptr)
      return {};
    const Explanation chain = explain(solution_, names_, starts_, found->location);
    Why why{found->name, {}, chain.approximated};
    for (const Reason &reason : chain.reasons)
      why.steps.push_back(
          {reason.position, reason.function ? names_.function(reason.function) : "", reason.text});
    // A chain that ends by assigning the very variable needs no conclusion.
    const bool assigns = std::ranges::all_of(answer_.expression, is_word_byte) &&
                         !why.steps.empty() && why.steps.back().function == answer_.function &&
                         why.steps.back().text.starts_with(answer_.expression + " = ");
    if (chain.exists && !assigns)
      why.steps.push_back({answer_.position, answer_.function,
                           (why.steps.empty() ? "" : "so ") + conclusion(*found)});
    if (chain.cause) {
      why.cause = describe(*chain.cause);
      why.advice = advice(*chain.cause, program_, analysis_.loaded().coverage);
    }
    return why;
  }

private:
  std::string conclusion(const NamedLocation &member) const {
    if (member.location.object == kUninitialized)
      return answer_.expression + " can have no value here";
    const bool special = member.location.object.index < kSpecialObjects;
    return answer_.expression + (special ? " can be " : " can point to ") + member.name + " here";
  }

  Route route(const CallPath &path) const {
    Route result{.from_outside = path.from_outside};
    for (Point call : path.calls)
      result.calls.push_back(
          {statement_at(program_, call).position, names_.function(call.function)});
    return result;
  }

  std::vector<NamedLocation> members(std::span<const Start> starts, bool &approximated) const {
    std::vector<Location> all;
    std::set<uint32_t> seen;
    for (const Start &start : starts)
      if (const auto set =
              solution_.pointees(start.use.point, start.pointer, {}, start.use.context);
          set && seen.insert(set->id).second) {
        std::vector<Location> more;
        std::ranges::set_union(all, set->locations, std::back_inserter(more));
        all = std::move(more);
        approximated |= set->approximated;
      }
    return names_.members(all, pointee_);
  }

  const Analysis &analysis_;
  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  const Answer &answer_;
  TypeId pointee_;
  std::vector<Start> starts_;
};

[[noreturn]] void no_such_pointee(const std::string &target, const std::vector<Answer> &answers) {
  std::vector<std::string> choices;
  for (const Answer &answer : answers)
    for (const Pointee &member : answer.set.members)
      choices.push_back(member.name);
  const bool unknown = std::ranges::count(choices, "unknown") > 0;
  throw Failure(Status::NotFound,
                in_quotes(target) + " is not in the set" +
                    (choices.empty() ? ", which is empty" : "") +
                    suggestion("pointees", nearest(target, choices)) +
                    (unknown ? "\n'unknown' stands for any object that has escaped" : ""));
}

} // namespace

std::optional<std::vector<Answer>> find_answers(Answers &records, const Sources &sources,
                                                const Question &question) {
  std::vector<Answer> answers;
  for (const Found &found : look_up(records, sources, question))
    answers.push_back({position_of(found), found.code->function, expression_of(found, question),
                       found.finding->type, found.finding->reached,
                       records.set(found.finding->set)});
  if (question.expression && answers.empty())
    return {};
  return answers;
}

void add_details(const Solved &solved, const Details &details, std::vector<Answer> &answers) {
  const Progress progress(details.why ? "tracing the pointee" : "finding the call paths");
  std::optional<PathFinder> finder;
  if (details.contexts)
    finder.emplace(solved.analysis().solution());
  for (Answer &answer : answers) {
    const Subject subject(solved, answer);
    if (finder)
      answer.contexts = subject.by_context(*finder, details.most_paths);
    if (details.why)
      answer.why = subject.why(*details.why);
  }
  if (details.why && std::ranges::none_of(answers, [](const Answer &one) { return !!one.why; }))
    no_such_pointee(*details.why, answers);
}

std::optional<PlaceAnswer> find_accessors(Answers &records, const Sources &sources,
                                          const Question &question, bool writes) {
  const std::vector<Found> all = look_up(records, sources, question);
  if (all.empty())
    return {};
  PlaceAnswer answer{position_of(all.front()), all.front().code->function,
                     expression_of(all.front(), question)};
  std::vector<MemoryId> place;
  for (const Found &found : all) {
    answer.reached |= found.finding->reached;
    std::ranges::copy(found.finding->memories, std::back_inserter(place));
  }
  answer.accessors = records.accessors(place, writes);
  return answer;
}

} // namespace lfcpa::cli
