#include "memory/conversions.h"

#include "ir/emit.h"
#include "ir/type_queries.h"

#include <set>

namespace lfcpa {

std::vector<TypeId> pointers_passed_as_void(const Program &program) {
  std::set<TypeId> found;
  const auto convert = [&](TypeId from, TypeId to) {
    const TypeId a = target_type(program, from);
    const TypeId b = target_type(program, to);
    if (is_kind(program, a, TypeKind::Pointer) && is_kind(program, b, TypeKind::Pointer) &&
        !target_type(program, a) != !target_type(program, b))
      found.insert(target_type(program, a) ? a : b);
  };
  for (const Function &function : program.functions) {
    const auto type_of = [&](Operand value) {
      return value.reg() ? function.registers[value.reg()].type : TypeId();
    };
    each_statement(function, [&](const Statement &statement) {
      const auto &operands = statement.operands;
      if (statement.op == Op::Assign || statement.op == Op::Phi || statement.op == Op::Offset) {
        for (Operand source : sources_of(statement))
          convert(type_of(source), function.registers[statement.results[0]].type);
      } else if (statement.op == Op::Store && operands.size() > 1) {
        convert(type_of(operands[1]), statement.type);
      } else if (statement.op == Op::Call && is_kind(program, statement.type, TypeKind::Function)) {
        const auto &parameters = program.types[statement.type].members;
        for (size_t i = 0; i < parameters.size() && i + 1 < operands.size(); ++i)
          convert(type_of(operands[i + 1]), parameters[i].type);
      }
    });
  }
  return {found.begin(), found.end()};
}

} // namespace lfcpa
