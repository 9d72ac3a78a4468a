#include "ir/copy_helpers.h"

#include "ir/emit.h"
#include "ir/type_queries.h"
#include "ir/wrappers/detect.h"

#include <optional>

namespace lfcpa {
namespace {

/// A longer function does more than copy.
constexpr size_t kMaxRegisters = 64;

struct Helper {
  size_t to;
  size_t from;
};

std::optional<Helper> as_helper(const Program &program, const Function &function) {
  if (function.registers.size() > kMaxRegisters)
    return std::nullopt;
  // The parameter that a register points into, and the one through which its value was loaded.
  Table<RegisterId, std::optional<size_t>> within(function.registers.size());
  Table<RegisterId, std::optional<size_t>> loaded(function.registers.size());
  for (size_t lane = 0; lane < function.parameters.size(); ++lane)
    within[function.parameters[lane]] = lane;
  std::optional<Helper> found;
  const auto note = [&](std::optional<size_t> to, std::optional<size_t> from) {
    if (to && from && to != from)
      found = Helper{*to, *from};
  };
  // `to->flag = from->flag` copies a member, and not the structs.
  const auto is_bare_byte = [&](const Statement &access) {
    return access.size == 1 && access.operands[0].reg() && !is_record(program, access.within);
  };
  const auto visit = [&](const Statement &statement) {
    const auto &operands = statement.operands;
    if (forwards(statement.op)) {
      for (Operand source : sources_of(statement))
        for (auto *known : {&within, &loaded})
          if (source.reg() && (*known)[source.reg()])
            (*known)[statement.results[0]] = (*known)[source.reg()];
    } else if (statement.op == Op::Copy && !statement.type && operands[0].reg() &&
               operands[1].reg()) {
      note(within[operands[0].reg()], within[operands[1].reg()]);
    } else if (statement.op == Op::Load && is_bare_byte(statement)) {
      loaded[statement.results[0]] = within[operands[0].reg()];
    } else if (statement.op == Op::Store && is_bare_byte(statement) && operands.size() == 2 &&
               operands[1].reg()) {
      note(within[operands[0].reg()], loaded[operands[1].reg()]);
    }
  };
  // The body of a loop can come before its φs.
  each_statement(function, visit);
  each_statement(function, visit);
  return found;
}

} // namespace

void show_copies_at_calls(Program &program) {
  Table<FunctionId, std::optional<Helper>> helpers;
  for (const Function &function : program.functions)
    helpers.push_back(as_helper(program, function));
  const Table<TypeId, bool> has_pointer = types_with_pointers(program);
  for (FunctionId id : program.functions.ids()) {
    if (!program.functions[id].trusts_types)
      continue;
    rewrite(program, id, [&](const Statement &call, Emitter &out) {
      const FunctionId callee = call.op == Op::Call ? direct_callee(program, call) : FunctionId();
      const std::optional<Helper> helper = callee ? helpers[callee] : std::nullopt;
      if (!helper || std::max(helper->to, helper->from) + 1 >= call.operands.size())
        return false;
      const Operands ends{call.operands[helper->to + 1], call.operands[helper->from + 1]};
      const auto to = pointee_types(program, id, ends[0]);
      const auto from = pointee_types(program, id, ends[1]);
      int64_t size = kEndless;
      for (Operand argument : call.operands)
        if (argument.kind == Operand::Kind::Integer && argument.value > 0)
          size = std::min(size, argument.value);
      if (to.empty() || !has_pointer[to.front()])
        return false;
      const bool differs =
          !from.empty() && has_pointer[from.front()] &&
          (to.front() != from.front() || is_kind(program, to.front(), TypeKind::Pointer));
      if (!differs && size != program.pointer_size)
        return false;
      out.add(Op::Call) = call;
      out.add(Op::Copy, ends).size = size;
      out.last().weak = true;
      return true;
    });
  }
}

} // namespace lfcpa
