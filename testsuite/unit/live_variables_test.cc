// The liveness that the dump falls back on for large programs.
#include "report/live_variables.h"
#include "unit/ir_text.h"

#include <gtest/gtest.h>

namespace lfcpa {
namespace {

TEST(LiveVariables, FollowUsesThroughLoopsAndPhis) {
  const Program program = test::parse_ir(R"(
    function f(%first, %kept, %unused)
      show null
      goto loop
    loop:
      %p = phi entry %first, loop %next
      show null
      %next = load %p
      show null
      goto loop done
    done:
      show %kept
      show null
      return
  )");
  const Function &f = program.functions[test::function_named(program, "f")];
  std::vector<std::set<std::string>> names;
  for (const auto &registers : live_variables(f, test::points_of(program, Op::Show))) {
    names.emplace_back();
    for (RegisterId reg : registers)
      names.back().insert(f.variables[f.registers[reg].variable].name);
  }
  const std::vector<std::set<std::string>> expected{
      {"first", "kept"}, {"kept", "p"}, {"kept", "next"}, {"kept"}, {}};
  EXPECT_EQ(names, expected);
}

} // namespace
} // namespace lfcpa
