#include "faults.h"

namespace lfcpa::checker {

void make_updates_strong(Program &program, uint32_t line) {
  const Program original = program;
  const Solution solution = solve(original, {});
  for (FunctionId function : original.functions.ids()) {
    for (Block &block : program.functions[function].blocks)
      block.statements.clear();
    for_each_statement(original, function, [&](Point point, const Statement &statement) {
      auto &statements = program.functions[function].blocks[point.block].statements;
      statements.push_back(statement);
      if (statement.op != Op::Store || statement.position.line != line)
        return;
      const auto targets = solution.pointees(point, statement.operands[0], statement.step);
      for (const Location &target : targets.value_or(Pointees()).locations) {
        if (!target.offsets.exact() || target.object.index < kSpecialObjects)
          continue;
        statements.push_back(statement);
        statements.back().operands[0] = Operand::address(target.object, target.offsets.first);
        statements.back().step = {};
      }
    });
  }
}

void drop_pointees(const std::vector<Question> &asked, std::vector<Answer> &answers,
                   uint32_t line) {
  for (size_t site = 0; line != 0 && site < asked.size(); ++site) {
    std::optional<Pointees> &set = answers[site].pointees;
    if (set && !set->locations.empty() && asked[site].site->line == line)
      set->locations = set->locations.first(set->locations.size() - 1);
  }
}

void deny_null(const std::vector<Question> &asked, std::vector<Answer> &answers, uint32_t line) {
  for (size_t site = 0; line != 0 && site < asked.size(); ++site)
    if (const SiteKind kind = asked[site].site->kind;
        (kind == SiteKind::NullTest || kind == SiteKind::Loaded) && asked[site].site->line == line)
      answers[site] = {Pointees()};
}

} // namespace lfcpa::checker
