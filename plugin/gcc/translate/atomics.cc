// The `__atomic` and `__sync` builtins, as the loads and stores that they perform.
//
// They are also where threads synchronise, so the outside world runs before each, and again
// after each that writes.
#include "gcc/translate/statements.h"

namespace lfcpa {
namespace {

enum class Access : uint8_t { Fence, Load, Store, Clear, Exchange, CompareExchange, Swap, Update };

struct Atomic {
  Access access = Access::Fence;
  /// In bytes; 0 for the generic forms, which take the size and pass values by address.
  int64_t size = 0;
  /// For `Update`.
  tree_code operation = BIT_XOR_EXPR;
  bool returns_new = false;
};

struct Form {
  std::string_view name;
  Access access;
  unsigned arguments;
};

constexpr Form kForms[] = {
    {"synchronize", Access::Fence, 0},
    {"thread_fence", Access::Fence, 0},
    {"signal_fence", Access::Fence, 0},
    {"load", Access::Load, 1},
    {"store", Access::Store, 2},
    {"lock_release", Access::Clear, 1},
    {"exchange", Access::Exchange, 2},
    {"lock_test_and_set", Access::Exchange, 2},
    {"compare_exchange", Access::CompareExchange, 3},
    {"bool_compare_and_swap", Access::Swap, 3},
    {"val_compare_and_swap", Access::Swap, 3},
};

constexpr std::pair<std::string_view, tree_code> kOperations[] = {
    {"add", PLUS_EXPR},    {"sub", MINUS_EXPR},  {"nand", BIT_XOR_EXPR},
    {"xor", BIT_XOR_EXPR}, {"or", BIT_IOR_EXPR}, {"and", BIT_AND_EXPR},
};

bool strip_prefix(std::string_view &text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  text.remove_prefix(found ? prefix.size() : 0);
  return found;
}

/// There are some 200 of these builtins, named `__atomic_fetch_add_8` and the like.
std::optional<Atomic> parse(std::string_view name, unsigned arguments) {
  if (!strip_prefix(name, "__atomic_") && !strip_prefix(name, "__sync_"))
    return std::nullopt;
  Atomic atomic;
  if (ISDIGIT(name.back())) {
    const size_t digits = name.rfind('_') + 1;
    atomic.size = std::stoi(std::string(name.substr(digits)));
    name = name.substr(0, digits - 1);
  }
  for (const Form &form : kForms)
    if (name == form.name && arguments >= form.arguments) {
      atomic.access = form.access;
      return atomic;
    }
  atomic.access = Access::Update;
  atomic.returns_new = !strip_prefix(name, "fetch_and_") && !strip_prefix(name, "fetch_");
  for (const auto &[word, operation] : kOperations)
    if (name.starts_with(word) && atomic.size != 0 && arguments >= 2) {
      atomic.operation = operation;
      return atomic;
    }
  return std::nullopt;
}

Place pointee(Builder &builder, tree pointer, int64_t size) {
  return {.base = builder.read_scalar(pointer),
          .size = size,
          .indirect = TREE_CODE(pointer) != ADDR_EXPR};
}

Value load(Builder &builder, const Place &place) {
  const Lanes lanes = builder.temporaries(builder.lane_count(place.size));
  builder.load(place, lanes);
  return value_of(lanes);
}

Value updated(Builder &builder, const Atomic &atomic, const Value &old, const Value &operand) {
  if (atomic.size == builder.pointer_size()) {
    const Lanes result = builder.temporaries(1);
    translate_arithmetic(builder, atomic.operation, result[0], old[0], builder.merged(operand));
    return value_of(result);
  }
  if (atomic.size < builder.pointer_size() &&
      (atomic.operation == PLUS_EXPR || atomic.operation == MINUS_EXPR))
    return {kPlainNumber};
  return {builder.compute(Op::Mix, {builder.merged(old), builder.merged(operand)})};
}

void translate_sized(Builder &builder, const gcall *call, const Atomic &atomic) {
  const auto argument = [&](unsigned index) { return builder.read(gimple_call_arg(call, index)); };
  tree target = gimple_call_lhs(call);
  Place cell = pointee(builder, gimple_call_arg(call, 0), atomic.size);
  // A whole word may be a pointer, whatever the builtin's type. Less than that is a number.
  if (atomic.size > 1 && atomic.size < builder.pointer_size())
    cell.type = cell.within =
        builder.unit().types().of(atomic.size == 2 ? uint16_type_node : uint32_type_node);
  builder.touch(cell, atomic.access != Access::Load);
  if (atomic.access == Access::Store || atomic.access == Access::Clear)
    return builder.store(cell, atomic.access == Access::Store ? argument(1) //
                                                              : Value{Operand::integer(0)});
  Value result = load(builder, cell);
  if (atomic.access == Access::Exchange) {
    builder.store(cell, argument(1));
  } else if (atomic.access == Access::Update) {
    const Value value = updated(builder, atomic, result, argument(1));
    builder.store(cell, value);
    if (atomic.returns_new)
      result = value;
  } else if (atomic.access != Access::Load) {
    builder.store(cell, argument(2), true);
    if (atomic.access == Access::CompareExchange)
      builder.store(pointee(builder, gimple_call_arg(call, 1), atomic.size), result, true);
  }
  const bool returns_success = target && TREE_CODE(TREE_TYPE(target)) == BOOLEAN_TYPE;
  builder.write(target, returns_success ? Value{kPlainNumber} : result);
}

/// `__atomic_exchange (size, cell, &value, &result, order)` and its like.
void translate_generic(Builder &builder, const gcall *call, Access access) {
  const int64_t size = small_constant(gimple_call_arg(call, 0)).value_or(kEndless);
  const auto place = [&](unsigned index) {
    return pointee(builder, gimple_call_arg(call, index), size);
  };
  const Place cell = place(1);
  builder.touch(cell, access != Access::Load);
  const Value old = access == Access::Store ? Value() : load(builder, cell);
  const bool conditional = access == Access::CompareExchange;
  if (access != Access::Load)
    builder.store(cell, load(builder, place(conditional ? 3 : 2)), conditional);
  if (access != Access::Store)
    builder.store(place(access == Access::Exchange ? 3 : 2), old, conditional);
  builder.write_each(gimple_call_lhs(call), kPlainNumber);
}

/// What the optimizers make of a compare-exchange whose expected value is a local: its fourth
/// argument holds the size, and it returns the old value paired with a flag.
std::optional<Atomic> parse_internal(const gcall *call) {
  if (gimple_call_internal_fn(call) != IFN_ATOMIC_COMPARE_EXCHANGE)
    return std::nullopt;
  return Atomic{Access::Swap, size_of(TREE_TYPE(gimple_call_arg(call, 1)))};
}

std::optional<Atomic> parse(const gcall *call) {
  if (gimple_call_internal_p(call))
    return parse_internal(call);
  const_tree callee = gimple_call_fndecl(call);
  if (!callee || !fndecl_built_in_p(callee, BUILT_IN_NORMAL))
    return std::nullopt;
  switch (DECL_FUNCTION_CODE(callee)) {
  case BUILT_IN_ATOMIC_TEST_AND_SET:
    return Atomic{Access::Update, 1, PLUS_EXPR};
  case BUILT_IN_ATOMIC_CLEAR:
    return Atomic{Access::Clear, 1};
  default:
    return parse(IDENTIFIER_POINTER(DECL_NAME(callee)), gimple_call_num_args(call));
  }
}

} // namespace

bool translate_atomic(Builder &builder, const gcall *call) {
  const auto atomic = parse(call);
  if (!atomic)
    return false;
  builder.emit(Op::Yield);
  if (atomic->access == Access::Fence)
    return true;
  if (atomic->size == 0)
    translate_generic(builder, call, atomic->access);
  else
    translate_sized(builder, call, *atomic);
  if (atomic->access != Access::Load)
    builder.emit(Op::Yield);
  return true;
}

} // namespace lfcpa
