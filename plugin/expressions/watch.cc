#include "expressions/watch.h"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace lfcpa::cli {
namespace {

bool does_the_same(const Statement &a, const Statement &b) {
  return a.op == b.op && a.operands == b.operands && a.step == b.step && a.size == b.size &&
         a.type == b.type && a.within == b.within;
}

} // namespace

Statement &Insertions::find_or_add(Point before, Statement statement) {
  std::vector<Statement> &statements = added_[before].statements;
  for (Statement &earlier : statements)
    if (does_the_same(earlier, statement))
      return earlier;
  statement.origin = ++last_origin_;
  return statements.emplace_back(std::move(statement));
}

Operand Insertions::compute(Point before, Statement statement) {
  Statement &added = find_or_add(before, std::move(statement));
  if (added.results.empty())
    added.results = {program_->functions[before.function].registers.add(
        {added.op == Op::Load ? added.type : TypeId()})};
  return Operand::of(added.results.front());
}

void Insertions::watch(Point before, Operand pointer, Watch watch) {
  Statement &use = added_[before].use;
  if (use.op != Op::Use)
    use = {.op = Op::Use, .position = watch.position, .origin = ++last_origin_};
  watch.function = before.function;
  watch.pointer = pointer;
  watch.origin = use.origin;
  watches_.push_back(std::move(watch));
}

void Insertions::watch_place(Point before, Statement access, Watch watch) {
  watch.function = before.function;
  watch.pointer = access.operands.front();
  watch.origin = find_or_add(before, std::move(access)).origin;
  watches_.push_back(std::move(watch));
}

std::vector<Watch> Insertions::apply() {
  for (auto entry = added_.begin(); entry != added_.end();) {
    const Point first = entry->first;
    auto &own = program_->functions[first.function].blocks[first.block].statements;
    std::vector<Statement> all;
    for (Point at{first.function, first.block, 0}; at.index <= own.size(); ++at.index) {
      if (entry != added_.end() && entry->first == at) {
        std::ranges::move(entry->second.statements, std::back_inserter(all));
        if (entry->second.use.op == Op::Use)
          all.push_back(std::move(entry->second.use));
        entry = added_.erase(entry);
      }
      if (at.index < own.size())
        all.push_back(std::move(own[at.index]));
    }
    all.shrink_to_fit();
    own = std::move(all);
  }
  return std::move(watches_);
}

std::vector<Point> locate(const Program &program, const std::vector<Watch> &watches) {
  std::set<FunctionId> functions;
  uint32_t last = kFirstAddedOrigin;
  for (const Watch &watch : watches) {
    functions.insert(watch.function);
    last = std::max(last, watch.origin);
  }
  std::vector<Point> by_origin(last - kFirstAddedOrigin + 1);
  for (FunctionId function : functions)
    for_each_statement(program, function, [&](Point point, const Statement &statement) {
      if (is_added(statement) && statement.origin <= last &&
          (statement.op == Op::Use || statement.op == Op::Dereference))
        by_origin[statement.origin - kFirstAddedOrigin] = point;
    });
  std::vector<Point> points;
  for (const Watch &watch : watches)
    if (!points.emplace_back(by_origin[watch.origin - kFirstAddedOrigin]).function)
      throw std::logic_error("the use of " + watch.expression + " was lost before solving");
  return points;
}

void keep_live(Program &program, const std::vector<Watch> &watches) {
  Table<FunctionId, std::vector<FunctionId>> families(program.functions.size());
  for (FunctionId id : program.functions.ids())
    families[program.functions[id].original ? program.functions[id].original : id].push_back(id);
  const std::vector<Point> points = locate(program, watches);
  for (size_t i = 0; i < watches.size(); ++i) {
    // An address is never dead, and as an operand it would count as taken.
    if (!watches[i].pointer.reg())
      continue;
    for (FunctionId id : families[points[i].function]) {
      auto &used =
          program.functions[id].blocks[points[i].block].statements[points[i].index].operands;
      if (std::ranges::count(used, watches[i].pointer) == 0)
        used.push_back(watches[i].pointer);
    }
  }
}

Operand watched_pointer(const Program &program, const Watch &watch) {
  Operand pointer = watch.pointer;
  if (const ObjectId object = pointer.object(); object && program.objects[object].alias_of)
    pointer.index = program.objects[object].alias_of.index;
  return pointer;
}

} // namespace lfcpa::cli
