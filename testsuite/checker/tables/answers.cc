#include "answers.h"

#include "../runtime/tables.h"

#include <algorithm>
#include <map>

namespace lfcpa::checker {
namespace {

bool is_about_value(const Site &site) {
  return site.kind == SiteKind::NullTest || site.kind == SiteKind::Loaded;
}

bool stands_for(const Statement &statement, const Site &site) {
  if (statement.op != (site.kind == SiteKind::Call ? Op::Call : Op::Dereference) ||
      (site.pointer && statement.operands[0].reg() != site.pointer))
    return false;
  // A length that is not known may be 0, and then the pointer need not be in any object.
  if (site.kind == SiteKind::Argument)
    return statement.size > 0 && statement.size < kEndless && statement.step.by == Offsets();
  return site.kind == SiteKind::Call || statement.writes == (site.kind == SiteKind::Store);
}

/// The statements of one function that no site has claimed yet.
class Unclaimed {
public:
  explicit Unclaimed(const Program &program) : program_(program) {}

  std::optional<Point> claim(FunctionId function, const Site &site) {
    if (site.kind == SiteKind::Block || is_about_value(site))
      return Point{function, site.block, 0};
    if (std::exchange(function_, function) != function) {
      by_origin_.clear();
      for_each_statement(program_, function, [&](Point point, const Statement &statement) {
        by_origin_[statement.origin].push_back(point);
      });
    }
    std::vector<Point> &points = by_origin_[site.origin];
    const auto found = std::ranges::find_if(
        points, [&](Point point) { return stands_for(statement_at(program_, point), site); });
    if (found == points.end())
      return std::nullopt;
    const Point point = *found;
    points.erase(found);
    return point;
  }

private:
  const Program &program_;
  FunctionId function_;
  std::map<uint32_t, std::vector<Point>> by_origin_;
};

Answer without_statement(const Site &site) {
  return {.absent = site.kind == SiteKind::Argument ? CHECK_NO_CLAIM : CHECK_UNTRANSLATED};
}

/// A call's step, if it has one, is not the way to its callee.
Step step_of(const Statement &statement) {
  return statement.op == Op::Dereference ? statement.step : Step();
}

/// Only a live pointer whose set rules out `?` makes a claim that its value can refute. Memory that
/// was never written can be null too.
Answer unless_anything_fits(const std::optional<Pointees> &set) {
  if (!set || set->holds(kUnknown) || set->holds(kUninitialized))
    return {.absent = CHECK_NO_CLAIM};
  return {set};
}

} // namespace

std::vector<Question> questions(const Program &program, const std::vector<Unit> &units) {
  std::vector<Question> all;
  for (const Unit &unit : units) {
    Unclaimed statements(program);
    for (const Site &site : unit.sites) {
      const FunctionId function = unit.functions[site.function];
      all.push_back({&site, function ? statements.claim(function, site) : std::nullopt});
    }
  }
  return all;
}

Answer answer(const Solution &solution, const Question &question, ContextId context) {
  const auto &[site, point] = question;
  if (!point)
    return without_statement(*site);
  if (!solution.reached(*point, context))
    return {.absent = CHECK_UNREACHED};
  if (site->kind == SiteKind::Block)
    return {.absent = CHECK_NO_CLAIM};
  if (site->kind == SiteKind::NullTest)
    return unless_anything_fits(solution.pointees(*point, Operand::of(site->pointer), {}, context));
  if (site->kind == SiteKind::Loaded)
    return unless_anything_fits(solution.pointees(point->function, site->pointer, context));
  const Statement &statement = statement_at(solution.program(), *point);
  const auto pointees =
      solution.pointees(*point, statement.operands[0], step_of(statement), context);
  return {pointees, pointees ? 0 : uint32_t{CHECK_DEAD}};
}

Answer pre_analysis_answer(const Solution &solution, const Question &question) {
  const auto &[site, point] = question;
  if (!point)
    return without_statement(*site);
  if (site->kind == SiteKind::Block)
    return {.absent = CHECK_NO_CLAIM};
  if (is_about_value(*site))
    return unless_anything_fits(solution.pre_analysis(point->function, Operand::of(site->pointer)));
  const Statement &statement = statement_at(solution.program(), *point);
  return {solution.pre_analysis(point->function, statement.operands[0], step_of(statement))};
}

} // namespace lfcpa::checker
