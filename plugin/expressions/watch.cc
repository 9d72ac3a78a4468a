#include "expressions/watch.h"

#include <set>
#include <stdexcept>

namespace lfcpa::cli {

Operand Insertions::compute(Point before, Statement statement) {
  const RegisterId result = program_->functions[before.function].registers.add({});
  statement.origin = kFirstAddedOrigin;
  statement.results = {result};
  statements_[before].push_back(std::move(statement));
  return Operand::of(result);
}

void Insertions::watch(Point before, Operand pointer, Watch watch) {
  watch.function = before.function;
  watch.origin = kFirstAddedOrigin + 1 + static_cast<uint32_t>(watches_.size());
  statements_[before].push_back(
      {.op = Op::Use, .position = watch.position, .origin = watch.origin, .operands = {pointer}});
  watches_.push_back(std::move(watch));
}

std::vector<Watch> Insertions::apply() {
  // From the back, so that the points still to come do not move.
  for (auto entry = statements_.rbegin(); entry != statements_.rend(); ++entry) {
    const auto &[point, added] = *entry;
    auto &statements = program_->functions[point.function].blocks[point.block].statements;
    statements.insert(statements.begin() + point.index, added.begin(), added.end());
  }
  statements_.clear();
  return std::move(watches_);
}

std::vector<Point> locate(const Program &program, const std::vector<Watch> &watches) {
  std::set<FunctionId> functions;
  for (const Watch &watch : watches)
    functions.insert(watch.function);
  std::map<uint32_t, Point> uses;
  for (FunctionId function : functions)
    for_each_statement(program, function, [&](Point point, const Statement &statement) {
      if (statement.op == Op::Use && statement.origin > kFirstAddedOrigin)
        uses.emplace(statement.origin, point);
    });
  std::vector<Point> points;
  for (const Watch &watch : watches) {
    if (!uses.contains(watch.origin))
      throw std::logic_error("the use of " + watch.expression + " was lost before solving");
    points.push_back(uses[watch.origin]);
  }
  return points;
}

} // namespace lfcpa::cli
