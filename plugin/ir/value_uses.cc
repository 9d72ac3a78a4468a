#include "ir/value_uses.h"

#include "ir/emit.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// A value goes `from` one register `to` another.
struct Flow {
  uint32_t to;
  uint32_t from;
  bool changes;
};

/// The registers from which `ends` can be reached. `flows` is sorted by `to`.
std::vector<bool> origins(const std::vector<Flow> &flows, std::vector<uint32_t> ends, size_t count,
                          bool through_changes) {
  std::vector<bool> found(count);
  while (!ends.empty()) {
    const uint32_t reg = ends.back();
    ends.pop_back();
    if (found[reg])
      continue;
    found[reg] = true;
    for (auto flow = std::ranges::lower_bound(flows, reg, {}, &Flow::to);
         flow != flows.end() && flow->to == reg; ++flow)
      if (through_changes || !flow->changes)
        ends.push_back(flow->from);
  }
  return found;
}

/// The registers that hold a pointer, converted to an integer of its size and perhaps added to.
Table<RegisterId, bool> converted_pointers(const Program &program, const Function &function) {
  Table<RegisterId, bool> found(function.registers.size());
  each_statement(function, [&](const Statement &statement) {
    const auto is_address = [&](Operand from) {
      return from.reg() &&
             (found[from.reg()] ||
              is_kind(program, function.registers[from.reg()].type, TypeKind::Pointer));
    };
    const auto sources = sources_of(statement);
    // With a constant, a `Mix` is a shift, which takes the address apart.
    const bool keeps =
        statement.op == Op::Offset || (statement.op == Op::Assign && sources.size() == 1) ||
        (statement.op == Op::Mix && sources.size() == 2 && sources[0].reg() && sources[1].reg());
    if (keeps && std::ranges::any_of(sources, is_address))
      found[statement.results[0]] =
          size_of(program, function.registers[statement.results[0]].type) == program.pointer_size;
  });
  return found;
}

} // namespace

ValueUses::ValueUses(const Program &program) {
  // After its registers, each function has a number for its result.
  uint32_t count = 0;
  for (const Function &function : program.functions)
    first_.push_back(std::exchange(count, count + function.registers.size() + 1));
  const auto result_of = [&](FunctionId id) {
    return static_cast<uint32_t>(first_[id] + program.functions[id].registers.size());
  };

  std::vector<Flow> flows;
  std::vector<uint32_t> stored;
  std::vector<uint32_t> cast;
  for (FunctionId id : program.functions.ids()) {
    const Function &function = program.functions[id];
    const uint32_t first = first_[id];
    const auto flow = [&](Operand from, uint32_t to, bool changes = false) {
      if (from.reg() && !is_kind(program, function.registers[from.reg()].type, TypeKind::Pointer))
        flows.push_back({to, first + from.index, changes});
    };
    const Table<RegisterId, bool> addresses = converted_pointers(program, function);
    const auto is_address = [&](Operand value) { return value.reg() && addresses[value.reg()]; };
    const auto call = [&](const Statement &statement, FunctionId callee) {
      const auto &parameters = program.functions[callee].parameters;
      for (size_t lane = 0; lane < parameters.size() && lane + 1 < statement.operands.size();
           ++lane)
        flow(statement.operands[lane + 1], first_[callee] + parameters[lane].index);
      for (RegisterId result : statement.results)
        flows.push_back({first + result.index, result_of(callee), false});
    };
    each_statement(function, [&](const Statement &statement) {
      const Op op = statement.op;
      const auto &operands = statement.operands;
      const bool as_bytes =
          statement.size == 1 || is_kind(program, statement.within, TypeKind::Void);
      if (op == Op::Store && as_bytes && operands.size() > 1 && operands[1].reg()) {
        stored.push_back(first + operands[1].index);
      } else if (op == Op::Cast && operands[0].reg()) {
        cast.push_back(first + operands[0].index);
      } else if (op == Op::Return) {
        for (Operand operand : operands)
          flow(operand, result_of(id));
      } else if (op == Op::Call && operands[0].object()) {
        if (const FunctionId callee = body_called(program, statement, operands[0].object()))
          call(statement, callee);
      } else if (op != Op::Load && op != Op::Call && !statement.results.empty()) {
        // What is combined with a whole address is an offset from it, and no part of another.
        const bool based = op == Op::Mix && std::ranges::any_of(operands, is_address);
        for (Operand operand : sources_of(statement))
          if (!based || is_address(operand))
            flow(operand, first + statement.results[0].index, op != Op::Assign && op != Op::Phi);
      }
    });
  }
  std::ranges::sort(flows, {}, &Flow::to);
  stored_ = origins(flows, std::move(stored), count, false);

  // A character that is only widened is a number; it takes arithmetic to make an address of bytes.
  const std::vector<bool> reaching = origins(flows, std::move(cast), count, true);
  std::vector<uint32_t> combined;
  for (const Flow &flow : flows)
    if (flow.changes && reaching[flow.to])
      combined.push_back(flow.from);
  cast_ = origins(flows, std::move(combined), count, true);
}

} // namespace lfcpa
