#include "cli/query.h"

#include "expressions/evaluate.h"
#include "messages/failure.h"
#include "messages/progress.h"
#include "messages/text.h"
#include "report/spelling.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

bool is_pointer(const Program &program, TypeId type) {
  return type && program.types[type].kind == TypeKind::Pointer;
}

/// The pointer variables that a line reads, the pointers that it loads, and whatever else it goes
/// through or calls. Each is watched where it is used, which can be after the line has changed it.
void watch_uses(const Program &program, const Names &names, const LineCode &code,
                Insertions &insertions) {
  const Function &function = program.functions[code.function];
  const Spelling spelling(program, names, code.function);
  for (Point point : code.statements) {
    const Statement &statement = statement_at(program, point);
    const bool followed = statement.op == Op::Dereference || statement.op == Op::Call;
    for (const Operand &operand : statement.operands) {
      if (!operand.reg())
        continue;
      const Register &reg = function.registers[operand.reg()];
      const TypeId type = spelling.type(operand);
      if ((reg.variable && is_pointer(program, type)) ||
          (followed && &operand == statement.operands.data()))
        insertions.watch(point, operand,
                         {spelling.value(operand), type ? type : reg.type, {}, code.position});
    }
    if (statement.op == Op::Load && is_pointer(program, statement.type)) {
      const Designator loaded = spelling.accessed(statement);
      const TypeId type = is_pointer(program, loaded.type) ? loaded.type : statement.type;
      insertions.watch({point.function, point.block, point.index + 1},
                       Operand::of(statement.results.front()),
                       {loaded.text, type, {}, code.position});
    }
  }
}

void add(Answered &sum, const Solution &solution, Point use, ContextId context = {}) {
  const Operand pointer = statement_at(solution.program(), use).operands.front();
  const std::optional<Pointees> set = solution.pointees(use, pointer, {}, context);
  if (!set)
    throw std::logic_error("a pointer that a query uses is dead");
  sum.locations.insert(sum.locations.end(), set->locations.begin(), set->locations.end());
  sum.approximated |= set->approximated;
}

/// The uses of one expression in each context that reaches them.
std::vector<Occurrence> occurrences(const Solution &solution, const std::vector<Point> &uses) {
  std::vector<Occurrence> result;
  for (Point use : uses)
    for (ContextId context : solution.contexts(use.function))
      if (const Point own{solution.function_of(context), use.block, use.index};
          solution.reached(own, context))
        result.push_back({context, own});
  std::ranges::sort(result);
  return result;
}

std::vector<ContextAnswer> by_context(const Solution &solution, const PathFinder &finder,
                                      const std::vector<Point> &uses, size_t most_paths) {
  std::vector<ContextAnswer> answers;
  ContextId previous;
  for (const Occurrence &use : occurrences(solution, uses)) {
    if (std::exchange(previous, use.context) != use.context)
      answers.push_back({finder.paths_to(use.context, most_paths)});
    add(answers.back().set, solution, use.point, use.context);
  }
  std::ranges::stable_sort(answers, {}, [&](const ContextAnswer &one) {
    std::vector<Position> calls;
    if (!one.paths.paths.empty())
      for (Point call : one.paths.paths.front().calls)
        calls.push_back(statement_at(solution.program(), call).position);
    return calls;
  });
  return answers;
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

void explain_target(const Analysis &analysis, const std::string &target,
                    const std::vector<std::vector<Point>> &uses, std::vector<Answer> &answers) {
  const Progress progress("tracing the pointee");
  const Solution &solution = analysis.solution;
  std::vector<std::string> choices;
  bool explained = false;
  for (size_t i = 0; i < answers.size(); ++i) {
    Answer &one = answers[i];
    const std::vector<NamedLocation> members = analysis.names.members(
        one.set.locations, pointee_type(solution.program(), one.subject.type));
    for (const NamedLocation &member : members)
      choices.push_back(member.name);
    if (const NamedLocation *found = find_target(members, analysis.names, target)) {
      one.explained = found->name;
      one.explanation =
          explain(solution, analysis.names, occurrences(solution, uses[i]), found->location);
      explained = true;
    }
  }
  if (explained)
    return;
  const bool unknown = std::ranges::count(choices, "unknown") > 0;
  throw Failure(Status::NotFound,
                in_quotes(target) + " is not in the set" +
                    (choices.empty() ? ", which is empty" : "") +
                    suggestion("pointees", nearest(target, choices)) +
                    (unknown ? "\n'unknown' stands for any object that has escaped" : ""));
}

} // namespace

std::vector<Watch> pose(Loaded &loaded, const Question &question, Model model) {
  const std::vector<LineCode> line = find_line(loaded.program, question.where);
  Insertions insertions(loaded.program);
  if (!question.expression) {
    const Names names(loaded.program, model);
    for (const LineCode &code : line)
      watch_uses(loaded.program, names, code, insertions);
    return insertions.apply();
  }
  // Where functions share a line, as with a lambda, the expression need only make sense in one.
  std::vector<Failure> failures;
  for (const LineCode &code : line) {
    try {
      watch_expression(loaded, code, *question.expression, insertions);
    } catch (const Failure &failure) {
      failures.push_back(failure);
    }
  }
  if (failures.size() == line.size())
    throw Failure(failures.front());
  return insertions.apply();
}

std::vector<Answer> answer(const Analysis &analysis, const Question &question,
                           const std::vector<Watch> &watches) {
  const Solution &solution = analysis.solution;
  const std::vector<Point> points = locate(solution.program(), watches);
  std::vector<Answer> answers;
  std::vector<std::vector<Point>> uses;
  std::map<std::pair<std::string, std::string>, size_t> numbers;
  for (size_t i = 0; i < watches.size(); ++i) {
    const auto [entry, fresh] = numbers.try_emplace(
        {analysis.names.function(watches[i].function), watches[i].expression}, answers.size());
    if (fresh) {
      answers.push_back({watches[i]});
      uses.emplace_back();
    }
    uses[entry->second].push_back(points[i]);
    if (solution.reached(points[i])) {
      answers[entry->second].reached = true;
      add(answers[entry->second].set, solution, points[i]);
    }
  }
  if (question.contexts) {
    const PathFinder finder(solution);
    for (size_t i = 0; i < answers.size(); ++i)
      answers[i].contexts = by_context(solution, finder, uses[i], question.most_paths);
  }
  if (question.why)
    explain_target(analysis, *question.why, uses, answers);
  return answers;
}

} // namespace lfcpa::cli
