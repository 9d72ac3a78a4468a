#include "report/trace.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// How many of the costliest functions are listed, beside those that were merged.
constexpr size_t kCostliest = 10;

const char *pun_of(const Statement &statement) {
  if (statement.op == Op::Call)
    return "a call that no target fits";
  return statement.op == Op::Cast ? "a number that is used as an address"
                                  : "an access that types would leave with nothing";
}

} // namespace

std::string trace_text(const Solution &solution, const Names &names) {
  using std::to_string;
  const Program &program = solution.program();
  const Trace &trace = solution.trace();
  std::vector<std::string> lines;
  const auto add = [&](const std::string &line) {
    if (lines.empty() || lines.back() != line)
      lines.push_back(line);
  };
  for (const auto &[phase, work] : trace.phases)
    add("phase " + std::string(phase) + ": " + to_string(work) + " units");

  std::vector<FunctionId> functions;
  for (FunctionId id : trace.functions.ids())
    if (trace.functions[id].contexts != 0)
      functions.push_back(id);
  std::ranges::stable_sort(functions, std::greater(),
                           [&](FunctionId id) { return trace.functions[id].work; });
  for (size_t place = 0; place < functions.size(); ++place)
    if (const Trace::Spent &spent = trace.functions[functions[place]];
        place < kCostliest || spent.merged)
      add("function " + names.function(functions[place]) + ": " + to_string(spent.work) +
          " units, " + to_string(spent.contexts) + " contexts" +
          (spent.merged ? ", then merged" : ""));

  for (ObjectId id : trace.merged)
    add("object " + names.object(id) + ": merged with others");
  for (ObjectId id : trace.flow_insensitive)
    if (!std::ranges::binary_search(trace.merged, id))
      add("object " + names.object(id) + ": flow-insensitive");
  for (Point at : trace.puns) {
    const Statement &statement = statement_at(program, at);
    add("pun at " + names.position(statement.position) + ": " + pun_of(statement));
  }
  if (trace.flooded)
    add("merged objects have escaped: in large sets, `unknown` stands for all that has");
  if (trace.overflowed)
    add("the pre-analysis passed its budget: the members of large sets have escaped");
  if (trace.exhausted)
    add("the budget ran out: every answer is the pre-analysis's");

  std::string text;
  for (const std::string &line : lines)
    text += "lfcpa: trace: " + line + "\n";
  return text;
}

} // namespace lfcpa
