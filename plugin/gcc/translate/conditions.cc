#include "gcc/translate/conditions.h"

namespace lfcpa {
namespace {

constexpr int kStatementsFollowed = 8;

/// Not the address of a member behind a pointer, nor of a literal, which take statements.
bool is_simple_pointer(tree operand) {
  return POINTER_TYPE_P(TREE_TYPE(operand)) &&
         (TREE_CODE(operand) == SSA_NAME || TREE_CODE(operand) == INTEGER_CST ||
          (TREE_CODE(operand) == ADDR_EXPR && get_base_address(TREE_OPERAND(operand, 0)) &&
           DECL_P(get_base_address(TREE_OPERAND(operand, 0)))));
}

/// A program that waits for a `volatile` pointer to change knows more than its code shows.
bool is_volatile(tree pointer) {
  for (int left = kStatementsFollowed; left > 0 && TREE_CODE(pointer) == SSA_NAME; --left) {
    const gimple *definition = SSA_NAME_DEF_STMT(pointer);
    if (!is_gimple_assign(definition))
      break;
    if (gimple_has_volatile_ops(definition))
      return true;
    pointer = gimple_assign_rhs1(definition);
  }
  return false;
}

/// The test that makes `a CODE b` true, or false if `negated`.
std::optional<PointerTest> comparison(tree_code code, tree a, tree b, bool negated, int left);

/// The test that makes a truth value 1, or 0 if `negated`.
std::optional<PointerTest> truth(tree value, bool negated, int left) {
  if (left == 0 || TREE_CODE(value) != SSA_NAME || !INTEGRAL_TYPE_P(TREE_TYPE(value)))
    return std::nullopt;
  const gimple *definition = SSA_NAME_DEF_STMT(value);
  if (gimple_call_builtin_p(definition, BUILT_IN_EXPECT) ||
      gimple_call_internal_p(definition, IFN_BUILTIN_EXPECT))
    return truth(gimple_call_arg(definition, 0), negated, left - 1);
  if (!is_gimple_assign(definition))
    return std::nullopt;
  const tree_code code = gimple_assign_rhs_code(definition);
  tree first = gimple_assign_rhs1(definition);
  if (code == SSA_NAME || CONVERT_EXPR_CODE_P(code))
    return truth(first, negated, left - 1);
  if (code == BIT_NOT_EXPR && TYPE_PRECISION(TREE_TYPE(value)) == 1)
    return truth(first, !negated, left - 1);
  return TREE_CODE_CLASS(code) == tcc_comparison
             ? comparison(code, first, gimple_assign_rhs2(definition), negated, left - 1)
             : std::nullopt;
}

std::optional<PointerTest> comparison(tree_code code, tree a, tree b, bool negated, int left) {
  if (code != EQ_EXPR && code != NE_EXPR)
    return std::nullopt;
  const bool equal = (code == EQ_EXPR) != negated;
  if (is_simple_pointer(a) && is_simple_pointer(b))
    return is_volatile(a) || is_volatile(b) ? std::nullopt
                                            : std::optional(PointerTest{a, b, equal});
  return integer_zerop(b) ? truth(a, equal, left) : std::nullopt;
}

} // namespace

std::optional<PointerTest> pointer_test(const gcond *condition) {
  return comparison(gimple_cond_code(condition), gimple_cond_lhs(condition),
                    gimple_cond_rhs(condition), false, kStatementsFollowed);
}

} // namespace lfcpa
