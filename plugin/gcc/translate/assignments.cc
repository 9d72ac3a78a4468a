// GIMPLE assignments: moves, conversions and arithmetic.
//
// Any value can carry a pointer through a move, a conversion or a bit operation, since programs
// copy and tag pointers that way. Comparisons, floating-point arithmetic, pointer differences and
// arithmetic on integers narrower than a pointer give a plain number.
#include "gcc/translate/amounts.h"
#include "gcc/translate/references.h"
#include "gcc/translate/statements.h"

namespace lfcpa {
namespace {

/// What fits under such a mask or divisor is a tag or an index, and less than a byte of a pointer.
constexpr int64_t kByteMask = 0xff;

bool is_small(Operand operand) {
  return operand.kind == Operand::Kind::Integer && operand.value >= 0 && operand.value < kByteMask;
}

bool is_remainder(tree_code code) {
  return code == TRUNC_MOD_EXPR || code == FLOOR_MOD_EXPR || code == CEIL_MOD_EXPR ||
         code == ROUND_MOD_EXPR;
}

bool is_lanewise(tree_code code) {
  return code == BIT_AND_EXPR || code == BIT_IOR_EXPR || code == BIT_XOR_EXPR ||
         code == BIT_NOT_EXPR;
}

bool is_bit_operation(tree_code code) {
  return is_lanewise(code) || code == LSHIFT_EXPR || code == RSHIFT_EXPR || code == LROTATE_EXPR ||
         code == RROTATE_EXPR;
}

void translate_copy(Builder &builder, tree target, tree source) {
  const Place from = builder.place(source);
  const Place to = builder.place(target);
  builder.touch(from, false);
  builder.touch(to, true);
  const int64_t size = std::min(from.size, to.size);
  if (size == 0)
    return;
  const Value addresses{builder.address(to), builder.address(from)};
  Statement &copy = builder.emit(Op::Copy, addresses);
  copy.size = size;
  if (size == size_of(TREE_TYPE(target)))
    copy.type = to.type;
}

/// Computes the address straight into the target, so that the step belongs to its statement.
bool translate_address(Builder &builder, tree target, tree address) {
  if (TREE_CODE(target) != SSA_NAME || !decompose(TREE_OPERAND(address, 0)).indirect)
    return false;
  const Place place = builder.place(TREE_OPERAND(address, 0));
  Statement &offset = builder.emit(Op::Offset, {place.base}, builder.lanes(target));
  offset.step = place.step;
  if (handled_component_p(TREE_OPERAND(address, 0))) {
    offset.type = place.type;
    offset.within = place.within;
  }
  return true;
}

void translate_move(Builder &builder, const gassign *assignment) {
  tree target = gimple_assign_lhs(assignment);
  tree source = gimple_assign_rhs1(assignment);
  if (TREE_CODE(source) == ADDR_EXPR && translate_address(builder, target, source))
    return;
  if (gimple_clobber_p(assignment) && is_memory(target)) {
    if (versions::ends_storage(assignment))
      builder.fill(builder.place(target), Operand::address(kUninitialized));
  } else if (TREE_CODE(source) == STRING_CST ||
             (TREE_CODE(source) == CONSTRUCTOR && is_memory(target) &&
              CONSTRUCTOR_NELTS(source) == 0)) {
    const Place place = builder.place(target);
    builder.touch(place, true);
    builder.fill(place, initializer_zerop(source) ? Operand::integer(0) : kPlainNumber);
  } else if (is_memory(source) && is_memory(target)) {
    translate_copy(builder, target, source);
  } else if (is_memory(source)) {
    const Place place = builder.place(source);
    builder.touch(place, false);
    builder.load(place, builder.lanes(target));
  } else if (const auto offset = is_member_offset(target) ? small_constant(source) : std::nullopt) {
    builder.write(target, {Operand::recorded(*offset)});
  } else {
    builder.write(target, builder.read(source));
  }
}

/// Integers wider than a pointer keep it in their least significant lane.
size_t low_lane(size_t count) { return WORDS_BIG_ENDIAN ? count - 1 : 0; }

void translate_conversion(Builder &builder, tree target, tree source) {
  const_tree from = TREE_TYPE(source);
  const_tree to = TREE_TYPE(target);
  const Value value = builder.read(source);
  const Lanes lanes = builder.lanes_for(target);
  const bool reinterprets = FLOAT_TYPE_P(from) || FLOAT_TYPE_P(to) || VECTOR_TYPE_P(to);
  for (size_t lane = 0; lane < lanes.size(); ++lane) {
    Value parts = value;
    if (lanes.size() == value.size() && (!reinterprets || VECTOR_TYPE_P(to)))
      parts = {value[lane]};
    else if (!reinterprets && lane == low_lane(lanes.size()))
      parts = {value[low_lane(value.size())]};
    else if (!reinterprets && lanes.size() <= 2 && value.size() == 1)
      parts = {kPlainNumber};
    if (FLOAT_TYPE_P(from) != FLOAT_TYPE_P(to) ||
        (builder.is_narrow(from) && !builder.is_narrow(to)))
      parts.push_back(kPlainNumber);
    if (POINTER_TYPE_P(to) && !POINTER_TYPE_P(from))
      builder.emit(Op::Cast, {builder.merged(parts)}, {lanes[lane]});
    else
      builder.emit(Op::Assign, parts, {lanes[lane]});
  }
  builder.commit(target, lanes);
}

/// `(char *) 0 + n` is an old way to turn an integer into a pointer.
bool is_literal_null(const_tree pointer) {
  if (const gassign *definition = definition_of(pointer);
      definition && gimple_assign_single_p(definition))
    pointer = gimple_assign_rhs1(definition);
  return integer_zerop(pointer);
}

void translate_pointer_plus(Builder &builder, tree target, tree pointer, tree amount) {
  const Lanes lanes = builder.lanes_for(target);
  if (is_literal_null(pointer) && TREE_CODE(amount) != INTEGER_CST) {
    builder.emit(Op::Cast, builder.read(amount), lanes);
  } else {
    Value operands = builder.read(pointer);
    tree recorded = may_be_recorded(amount) ? amount : table_entry(amount);
    for (tree more : recorded ? std::vector{recorded} : distance_ends(amount))
      operands.push_back(builder.read_scalar(more));
    Statement &offset = builder.emit(Op::Offset, operands, lanes);
    offset.step = arithmetic_step(amount);
    offset.by_operand = recorded != NULL_TREE;
  }
  builder.commit(target, lanes);
}

/// Each lane of the target is `op` of the operands from `first` to `last`: of the same lane of
/// each if `lanewise`, else of all their lanes.
void combine(Builder &builder, const gassign *assignment, Op op, unsigned first, unsigned last,
             bool lanewise) {
  tree target = gimple_assign_lhs(assignment);
  const Lanes lanes = builder.lanes_for(target);
  std::vector<Value> inputs(lanes.size());
  for (unsigned index = first; index <= last; ++index) {
    const Value value = builder.read(gimple_op(assignment, index));
    for (size_t lane = 0; lane < lanes.size(); ++lane)
      if (lanewise && value.size() == lanes.size())
        inputs[lane].push_back(value[lane]);
      else
        inputs[lane].insert(inputs[lane].end(), value.begin(), value.end());
  }
  for (size_t lane = 0; lane < lanes.size(); ++lane)
    builder.emit(op, inputs[lane], {lanes[lane]});
  builder.commit(target, lanes);
}

void translate_complex(Builder &builder, const gassign *assignment) {
  Value value = builder.read(gimple_assign_rhs1(assignment));
  const Value imaginary = builder.read(gimple_assign_rhs2(assignment));
  value.insert(value.end(), imaginary.begin(), imaginary.end());
  builder.write(gimple_assign_lhs(assignment), value);
}

void translate_operation(Builder &builder, const gassign *assignment) {
  const tree_code code = gimple_assign_rhs_code(assignment);
  tree target = gimple_assign_lhs(assignment);
  const_tree type = TREE_TYPE(target);
  const_tree element = has_elements(type) ? TREE_TYPE(type) : type;
  const unsigned last = gimple_num_ops(assignment) - 1;
  const bool arithmetic = last <= 2 && !VECTOR_TYPE_P(type) && !is_bit_operation(code);
  if (arithmetic && (FLOAT_TYPE_P(type) || builder.is_narrow(element)))
    return builder.write_each(target, kPlainNumber);
  if (last == 2 && builder.lane_count(type) == 1 && element == type) {
    const Operand a = builder.read_scalar(gimple_assign_rhs1(assignment));
    const Operand b = builder.read_scalar(gimple_assign_rhs2(assignment));
    const Lanes lanes = builder.lanes_for(target);
    if (builder.is_narrow(type) && !(code == BIT_AND_EXPR && is_small(b)))
      builder.emit(Op::Mix, {a, b}, lanes);
    else
      translate_arithmetic(builder, code, lanes[0], a, b);
    return builder.commit(target, lanes);
  }
  const bool elementwise = VECTOR_TYPE_P(type) && size_of(element) <= builder.pointer_size() &&
                           (code == PLUS_EXPR || code == MINUS_EXPR || is_bit_operation(code));
  combine(builder, assignment, Op::Mix, 1, last, is_lanewise(code) || elementwise);
}

} // namespace

void translate_arithmetic(Builder &builder, tree_code code, RegisterId result, Operand a,
                          Operand b) {
  const bool constant = b.kind == Operand::Kind::Integer;
  if (is_small(b) && (code == BIT_AND_EXPR || is_remainder(code)))
    builder.emit(Op::Assign, {kPlainNumber}, {result});
  else if (constant && (code == BIT_AND_EXPR || code == BIT_IOR_EXPR))
    builder.emit(code == BIT_AND_EXPR ? Op::And : Op::Or, {a, b}, {result});
  else if (constant && (code == PLUS_EXPR || code == MINUS_EXPR) && b.value != INT64_MIN)
    builder.emit(Op::Offset, {a}, {result}).step =
        arithmetic_step(code == PLUS_EXPR ? b.value : -b.value);
  else
    builder.emit(Op::Mix, {a, b}, {result});
}

void translate_assignment(Builder &builder, const gassign *assignment) {
  const tree_code code = gimple_assign_rhs_code(assignment);
  tree target = gimple_assign_lhs(assignment);
  tree first = gimple_assign_rhs1(assignment);
  if (gimple_assign_single_p(assignment))
    return translate_move(builder, assignment);
  if (TREE_CODE_CLASS(code) == tcc_comparison || truth_value_p(code) || code == POINTER_DIFF_EXPR)
    return builder.write_each(target, kPlainNumber);
  switch (code) {
  CASE_CONVERT:
  case ADDR_SPACE_CONVERT_EXPR:
  case FLOAT_EXPR:
  case FIX_TRUNC_EXPR:
  case PAREN_EXPR:
    return translate_conversion(builder, target, first);
  case POINTER_PLUS_EXPR:
    return translate_pointer_plus(builder, target, first, gimple_assign_rhs2(assignment));
  case COND_EXPR:
  case VEC_COND_EXPR:
    return combine(builder, assignment, Op::Assign, 2, 3, true);
  case MIN_EXPR:
  case MAX_EXPR:
  case BIT_INSERT_EXPR:
    return combine(builder, assignment, Op::Assign, 1, 2, true);
  case VEC_PERM_EXPR:
    return combine(builder, assignment, Op::Assign, 1, 2, false);
  case COMPLEX_EXPR:
    return translate_complex(builder, assignment);
  default:
    return translate_operation(builder, assignment);
  }
}

} // namespace lfcpa
