#include "gcc/translate/amounts.h"

#include "gcc/translate/types.h"

namespace lfcpa {
namespace {

/// The integers `constant + k * stride`. Both stay below `kEndless`.
struct Progression {
  int64_t constant = 0;
  int64_t stride = 1;
};

/// How many definitions the search for a stride or a distance looks at.
constexpr int kDefinitionsSearched = 24;

Progression checked(int64_t constant, int64_t stride) {
  if (constant <= -kEndless || constant >= kEndless || stride <= -kEndless || stride >= kEndless)
    return {};
  return {constant, std::abs(stride)};
}

Progression sum(Progression a, Progression b) {
  return checked(a.constant + b.constant, std::gcd(a.stride, b.stride));
}

Progression product(Progression a, Progression b) {
  int64_t constant = 0;
  int64_t stride = 0;
  if (__builtin_mul_overflow(a.constant, b.constant, &constant))
    return {};
  for (const auto &[x, y] : {std::pair(a.constant, b.stride), std::pair(b.constant, a.stride),
                             std::pair(a.stride, b.stride)}) {
    int64_t term = 0;
    if (__builtin_mul_overflow(x, y, &term) || term == INT64_MIN)
      return {};
    stride = std::gcd(stride, term);
  }
  return checked(constant, stride);
}

/// What is still known of `value` once it has wrapped around to fit `type`.
Progression wrapped(Progression value, const_tree type) {
  const unsigned bits = TYPE_PRECISION(type);
  // An offset that wraps at the pointer's own width is outside every object.
  if (bits >= TYPE_PRECISION(sizetype) || bits >= 56)
    return value;
  const int64_t modulus = int64_t{1} << bits;
  const int64_t least = TYPE_UNSIGNED(type) ? 0 : -modulus / 2;
  if (value.stride == 0)
    return {least + floor_mod(value.constant - least, modulus), 0};
  return {value.constant, std::gcd(value.stride, modulus)};
}

Progression progression_of(tree value, int &allowance);

Progression progression_of(const gassign *definition, int &allowance) {
  const auto operand = [&](unsigned index) {
    return progression_of(gimple_op(definition, index), allowance);
  };
  const_tree type = TREE_TYPE(gimple_assign_lhs(definition));
  const auto result = [&](Progression value) {
    return TYPE_OVERFLOW_WRAPS(type) ? wrapped(value, type) : value;
  };
  constexpr Progression minus_one{-1, 0};
  const tree_code code = gimple_assign_rhs_code(definition);
  switch (code) {
  case INTEGER_CST:
  case SSA_NAME:
    return operand(1);
  CASE_CONVERT : {
    const_tree from = TREE_TYPE(gimple_assign_rhs1(definition));
    const bool keeps_value = TYPE_PRECISION(type) > TYPE_PRECISION(from) &&
                             (TYPE_UNSIGNED(from) || !TYPE_UNSIGNED(type));
    return keeps_value ? operand(1) : wrapped(operand(1), type);
  }
  case NEGATE_EXPR:
    return result(product(operand(1), minus_one));
  case BIT_NOT_EXPR:
    return result(sum(product(operand(1), minus_one), minus_one));
  case PLUS_EXPR:
  case MINUS_EXPR:
  case MULT_EXPR: {
    const Progression left = operand(1);
    const Progression right = operand(2);
    if (code == MULT_EXPR)
      return result(product(left, right));
    return result(sum(left, code == PLUS_EXPR ? right : product(right, minus_one)));
  }
  case LSHIFT_EXPR: {
    const auto shift = small_constant(gimple_assign_rhs2(definition));
    if (!shift || *shift < 0 || *shift > 32)
      return {};
    return wrapped(product(operand(1), {int64_t{1} << *shift, 0}), type);
  }
  case BIT_AND_EXPR: {
    const auto mask = small_constant(gimple_assign_rhs2(definition));
    return mask ? checked(0, *mask & -*mask) : Progression();
  }
  default:
    return {};
  }
}

Progression progression_of(tree value, int &allowance) {
  if (!INTEGRAL_TYPE_P(TREE_TYPE(value)))
    return {};
  if (const auto constant = small_constant(value))
    return wrapped({*constant, 0}, TREE_TYPE(value));
  const gassign *definition = definition_of(value);
  if (!definition || allowance == 0)
    return {};
  return progression_of(definition, --allowance);
}

/// What a part of an amount is multiplied by on its way there, but for the sign.
struct Scale {
  int64_t times = 1;
  int64_t over = 1;

  /// With a factor that is no small constant, both become 0: any scale is possible.
  Scale by(const gassign *operation) const {
    const tree_code code = gimple_assign_rhs_code(operation);
    if (code != MULT_EXPR && code != EXACT_DIV_EXPR)
      return *this;
    const int64_t factor = std::abs(small_constant(gimple_assign_rhs2(operation)).value_or(0));
    if (factor == 0 || std::max({factor, times, over}) > INT32_MAX)
      return {0, 0};
    return code == MULT_EXPR ? Scale{times * factor, over} : Scale{times, over * factor};
  }
};

/// `in_difference` says that `value` is part of an operand of a subtraction. A difference that is
/// scaled is an index into an array of other elements, and no distance.
void find_ends(tree value, bool in_difference, Scale scale, int &allowance,
               std::vector<tree> &ends) {
  if (POINTER_TYPE_P(TREE_TYPE(value))) {
    if (in_difference && scale.times == scale.over)
      ends.push_back(value);
    return;
  }
  const gassign *definition = definition_of(value);
  if (!definition || allowance == 0)
    return;
  --allowance;
  switch (gimple_assign_rhs_code(definition)) {
  case POINTER_DIFF_EXPR:
  case MINUS_EXPR:
    in_difference = true;
    [[fallthrough]];
  CASE_CONVERT:
  case SSA_NAME:
  case NEGATE_EXPR:
  case PLUS_EXPR:
  case MULT_EXPR:
  case EXACT_DIV_EXPR:
  case BIT_AND_EXPR:
    for (unsigned index = 1; index < gimple_num_ops(definition); ++index)
      find_ends(gimple_op(definition, index), in_difference, scale.by(definition), allowance, ends);
    break;
  default:
    break;
  }
}

bool is_field(const_tree value, std::string_view name) {
  if (TREE_CODE(value) == COMPONENT_REF)
    value = TREE_OPERAND(value, 1);
  return TREE_CODE(value) == FIELD_DECL && DECL_NAME(value) &&
         IDENTIFIER_POINTER(DECL_NAME(value)) == name;
}

/// What `value` was made from by copies, conversions and adding constants, as far as the first
/// pointer to a member.
tree origin_of(tree value) {
  for (int left = kDefinitionsSearched; left > 0 && !is_member_offset(value); --left) {
    const gassign *definition = definition_of(value);
    if (!definition)
      break;
    const tree_code code = gimple_assign_rhs_code(definition);
    const bool adds = (code == PLUS_EXPR || code == POINTER_PLUS_EXPR) &&
                      CONSTANT_CLASS_P(gimple_assign_rhs2(definition));
    if (!adds && !gimple_assign_single_p(definition) && !CONVERT_EXPR_CODE_P(code))
      break;
    value = gimple_assign_rhs1(definition);
  }
  return value;
}

} // namespace

const gassign *definition_of(const_tree value) {
  return TREE_CODE(value) == SSA_NAME ? safe_dyn_cast<const gassign *>(SSA_NAME_DEF_STMT(value))
                                      : nullptr;
}

Offsets element_offset(tree index, int64_t low, int64_t stride) {
  int allowance = 0;
  const Progression offset = product(sum(progression_of(index, allowance), {-low, 0}), {stride, 0});
  return offset.stride == 0 ? Offsets::at(offset.constant) : Offsets::every(1);
}

Step arithmetic_step(int64_t amount) {
  const Offsets by = Offsets() + Offsets::at(amount);
  return {by, by.exact() ? amount : 0};
}

Step arithmetic_step(tree amount) {
  int allowance = kDefinitionsSearched;
  const Progression offsets = progression_of(amount, allowance);
  if (offsets.stride == 0)
    return arithmetic_step(offsets.constant);
  return {Offsets::at(offsets.constant) + Offsets::every(offsets.stride)};
}

std::vector<tree> distance_ends(tree amount) {
  int allowance = kDefinitionsSearched;
  std::vector<tree> ends;
  find_ends(amount, false, {}, allowance, ends);
  return ends;
}

bool is_member_offset(const_tree value) {
  return TREE_CODE(TREE_TYPE(value)) == OFFSET_TYPE || is_field(value, "__delta");
}

tree table_entry(tree amount) {
  for (int left = kDefinitionsSearched; left > 0 && TREE_CODE(amount) == SSA_NAME; --left) {
    const gassign *definition = definition_of(amount);
    // A parameter narrower than `kLargestTableOffset` needs may have been cut short by a caller.
    if (!definition)
      return TYPE_PRECISION(TREE_TYPE(amount)) >= 16 ? amount : NULL_TREE;
    if (gimple_assign_load_p(definition))
      return amount;
    tree source = gimple_assign_rhs1(definition);
    if ((!gimple_assign_single_p(definition) &&
         !CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(definition))) ||
        !INTEGRAL_TYPE_P(TREE_TYPE(source)) ||
        TYPE_PRECISION(TREE_TYPE(amount)) <
            std::max<unsigned>(TYPE_PRECISION(TREE_TYPE(source)), 16))
      break;
    amount = source;
  }
  return NULL_TREE;
}

bool may_be_recorded(tree amount) {
  const_tree origin = origin_of(amount);
  if (TREE_CODE(origin) != MEM_REF)
    return is_member_offset(origin) || is_field(origin, "__pfn");
  const_tree table = origin_of(TREE_OPERAND(origin, 0));
  return TREE_CODE(table) == COMPONENT_REF && DECL_VIRTUAL_P(TREE_OPERAND(table, 1));
}

} // namespace lfcpa
