// Inline assembly. It is outside code that gets its operands, unless it is one of the atomic
// updates of an integer that libraries write by hand.
#include "gcc/translate/statements.h"
#include "gcc/translate/symbols.h"

#include "ir/instructions.h"

namespace lfcpa {
namespace {

struct Operands {
  std::vector<tree> inputs;
  std::vector<tree> outputs;
};

Operands operands_of(const gasm *assembly) {
  Operands operands;
  for (unsigned index = 0; index < gimple_asm_ninputs(assembly); ++index)
    operands.inputs.push_back(TREE_VALUE(gimple_asm_input_op(assembly, index)));
  for (unsigned index = 0; index < gimple_asm_noutputs(assembly); ++index)
    operands.outputs.push_back(TREE_VALUE(gimple_asm_output_op(assembly, index)));
  return operands;
}

/// Whether the assembly may use the operand in place, and so knows its address.
bool in_place(tree operand) {
  return is_memory(operand) && !(VAR_P(operand) && DECL_HARD_REGISTER(operand));
}

Operand address_of(Builder &builder, tree operand, bool written) {
  const Place place = builder.place(operand);
  builder.touch(place, written);
  return builder.address(place);
}

/// Every output is some mixture of the operands' values, and no address is used for anything else.
void translate_update(Builder &builder, const Operands &operands) {
  builder.emit(Op::Yield);
  Value values{kPlainNumber};
  for (tree input : operands.inputs)
    values.push_back(builder.read_scalar(input));
  for (tree output : operands.outputs)
    if (is_memory(output))
      values.push_back(builder.read_scalar(output));
  const Operand all = builder.merged(values);
  const Operand result = builder.merged({all, builder.compute(Op::Mix, {all, all})});
  for (tree output : operands.outputs)
    builder.write_each(output, result);
  builder.emit(Op::Yield);
}

} // namespace

void translate_assembly(Builder &builder, const gasm *assembly) {
  const Operands operands = operands_of(assembly);
  const auto is_small_integer = [&](tree operand) {
    return INTEGRAL_TYPE_P(TREE_TYPE(operand)) && builder.is_narrow(TREE_TYPE(operand));
  };
  if (std::ranges::all_of(operands.inputs, is_small_integer) &&
      std::ranges::all_of(operands.outputs, is_small_integer) &&
      std::ranges::any_of(operands.outputs, in_place) &&
      only_updates_operands(gimple_asm_string(assembly)))
    return translate_update(builder, operands);

  Value given;
  bool reaches_memory = gimple_asm_clobbers_memory_p(assembly) || gimple_asm_input_p(assembly);
  for (tree input : operands.inputs) {
    const Value value =
        in_place(input) ? Value{address_of(builder, input, false)} : builder.read(input);
    given.insert(given.end(), value.begin(), value.end());
    reaches_memory = reaches_memory || is_memory(input) || !builder.is_narrow(TREE_TYPE(input));
  }
  for (tree output : operands.outputs)
    if (in_place(output)) {
      given.push_back(address_of(builder, output, true));
      reaches_memory = true;
    }
  if (!given.empty())
    builder.emit(Op::Escape, given);
  if (reaches_memory)
    builder.emit(Op::Yield);
  for (tree output : operands.outputs)
    if (!in_place(output))
      builder.write_each(output, kFromOutside);
}

} // namespace lfcpa
