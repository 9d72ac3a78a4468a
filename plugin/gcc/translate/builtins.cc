// The builtins and internal functions that are part of the language, with no library behind them.
// Those that stand for a library function stay calls, and `prepare` applies their models.
//
// A `va_list` holds, in its first word, every variadic argument of the call that it belongs to.
// A trampoline holds its function in the same way.
#include "gcc/translate/statements.h"
#include "gcc/translate/symbols.h"

namespace lfcpa {
namespace {

Place first_word(Builder &builder, tree pointer) {
  return {.base = builder.read_scalar(pointer), .size = builder.pointer_size()};
}

Operand load_word(Builder &builder, const Place &place) {
  const Lanes word = builder.temporaries(1);
  builder.load(place, word);
  return Operand::of(word[0]);
}

void translate_va_arg(Builder &builder, const gcall *call) {
  const Place list = first_word(builder, gimple_call_arg(call, 0));
  Value value{load_word(builder, list)};
  // It changes no set, but it does write to the list.
  builder.fill(list, value[0], true);
  tree target = gimple_call_lhs(call);
  if (target && (INTEGRAL_TYPE_P(TREE_TYPE(target)) || SCALAR_FLOAT_TYPE_P(TREE_TYPE(target))))
    value.push_back(load_word(builder, {.base = Operand::address(builder.unit().variadic_numbers()),
                                        .size = builder.pointer_size()}));
  builder.write_each(target, builder.merged(value));
}

/// `describe_variables` names and types the object, if it is a variable-length array.
void translate_alloca(Builder &builder, const gcall *call) {
  const ObjectId object = builder.unit().add({.kind = ObjectKind::Local,
                                              .name = "alloca",
                                              .position = builder.position(),
                                              .alignment = builder.pointer_size(),
                                              .function = builder.id(),
                                              .many = true});
  builder.write_each(gimple_call_lhs(call), Operand::address(object));
}

void translate_trampoline(Builder &builder, const gcall *call, tree where, tree chain) {
  tree function = gimple_call_arg(call, 1);
  if (TREE_CODE(function) != ADDR_EXPR)
    return translate_unknown(builder, call);
  pass_chain(builder, TREE_OPERAND(function, 0), builder.read_scalar(chain));
  const Place trampoline = first_word(builder, where);
  builder.fill(trampoline, builder.read_scalar(function));
}

/// `__builtin_apply_args` gives the arguments to `__builtin_apply`, which is an outside call.
void translate_apply_args(Builder &builder, const gcall *call) {
  Value arguments;
  for (RegisterId parameter : builder.result().parameters)
    arguments.push_back(Operand::of(parameter));
  if (!builder.result().variadic)
    builder.result().variadic = builder.temporaries(1)[0];
  arguments.push_back(Operand::of(builder.result().variadic));
  builder.emit(Op::Escape, arguments);
  builder.write_each(gimple_call_lhs(call), kFromOutside);
}

/// A function of its arguments alone, which may move their bits around.
void translate_mix(Builder &builder, const gcall *call) {
  tree target = gimple_call_lhs(call);
  if (!target)
    return;
  Value inputs;
  for (unsigned index = 0; index < gimple_call_num_args(call); ++index)
    for (Operand lane : builder.read(gimple_call_arg(call, index)))
      inputs.push_back(lane);
  if (inputs.empty() && POINTER_TYPE_P(TREE_TYPE(target)))
    return builder.write_each(target, kFromOutside);
  builder.write_each(target, inputs.empty() ? kPlainNumber : builder.compute(Op::Mix, inputs));
}

/// Arithmetic that checks for overflow. Its result may be a pair of the value and a flag.
void translate_checked(Builder &builder, const gcall *call) {
  tree target = gimple_call_lhs(call);
  if (!target)
    return;
  const_tree type = TREE_TYPE(target);
  if (builder.is_narrow(has_elements(type) ? TREE_TYPE(type) : type))
    builder.write_each(target, kPlainNumber);
  else
    translate_mix(builder, call);
}

void forward_first_argument(Builder &builder, const gcall *call) {
  builder.write(gimple_call_lhs(call), builder.read(gimple_call_arg(call, 0)));
}

bool translate_internal(Builder &builder, const gcall *call) {
  const internal_fn code = versions::oldest_equivalent(gimple_call_internal_fn(call));
  tree target = gimple_call_lhs(call);
  switch (code) {
  case IFN_VA_ARG:
    translate_va_arg(builder, call);
    return true;
  case IFN_ANNOTATE:
  case IFN_BUILTIN_EXPECT:
  case IFN_LAUNDER:
    forward_first_argument(builder, call);
    return true;
  case IFN_ADD_OVERFLOW:
  case IFN_SUB_OVERFLOW:
  case IFN_MUL_OVERFLOW:
  case IFN_UBSAN_CHECK_ADD:
  case IFN_UBSAN_CHECK_SUB:
  case IFN_UBSAN_CHECK_MUL:
    translate_checked(builder, call);
    return true;
  case IFN_ASAN_POISON:
    builder.write_each(target, Operand::address(kUninitialized));
    return true;
  case IFN_ABNORMAL_DISPATCHER:
  case IFN_FALLTHROUGH:
  case IFN_NOP:
    return true;
  default:
    break;
  }
  // Checks that sanitizers add, and loop annotations, do nothing that the program can see.
  const std::string_view name = internal_fn_name(code);
  for (const char *prefix : {"ASAN_", "UBSAN_", "TSAN_", "GOMP_SIMD_", "LOOP_"})
    if (name.starts_with(prefix)) {
      builder.write_each(target, kPlainNumber);
      return true;
    }
  if ((gimple_call_flags(call) & ECF_CONST) == 0)
    return false;
  translate_mix(builder, call);
  return true;
}

/// The builtins that move pointers or control. The call has all the arguments of its prototype.
bool translate_special(Builder &builder, const gcall *call, built_in_function code) {
  tree target = gimple_call_lhs(call);
  switch (code) {
  case BUILT_IN_VA_START: {
    const RegisterId rest = builder.result().variadic;
    builder.fill(first_word(builder, gimple_call_arg(call, 0)),
                 rest ? Operand::of(rest) : kFromOutside);
    break;
  }
  case BUILT_IN_VA_COPY: {
    tree source = gimple_call_arg(call, 1);
    // Where `va_list` is an array the source is passed by address, elsewhere by value.
    const bool by_address = TREE_CODE(va_list_type_node) == ARRAY_TYPE &&
                            RECORD_OR_UNION_TYPE_P(TREE_TYPE(va_list_type_node));
    const Operand arguments =
        by_address ? load_word(builder, first_word(builder, source)) : builder.read(source).at(0);
    builder.fill(first_word(builder, gimple_call_arg(call, 0)), arguments);
    break;
  }
  CASE_BUILT_IN_ALLOCA:
    translate_alloca(builder, call);
    break;
  case BUILT_IN_INIT_TRAMPOLINE:
  case BUILT_IN_INIT_HEAP_TRAMPOLINE:
  case BUILT_IN_INIT_DESCRIPTOR:
    translate_trampoline(builder, call, gimple_call_arg(call, 0), gimple_call_arg(call, 2));
    break;
  case BUILT_IN_ADJUST_TRAMPOLINE:
  case BUILT_IN_ADJUST_DESCRIPTOR:
    builder.write_each(target, load_word(builder, first_word(builder, gimple_call_arg(call, 0))));
    break;
  case BUILT_IN_LONGJMP:
  case BUILT_IN_NONLOCAL_GOTO:
    builder.emit(Op::Jump);
    break;
  case BUILT_IN_UNWIND_RESUME:
  case BUILT_IN_CXA_END_CLEANUP:
  case BUILT_IN_EH_RETURN:
    builder.emit(Op::Throw);
    break;
  case BUILT_IN_APPLY_ARGS:
    translate_apply_args(builder, call);
    break;
  case BUILT_IN_RETURN: {
    const_tree type = TREE_TYPE(TREE_TYPE(builder.decl()));
    builder.emit(Op::Return, Value(VOID_TYPE_P(type) ? 0 : builder.lane_count(type), kFromOutside));
    break;
  }
  case BUILT_IN_ASSUME_ALIGNED:
  case BUILT_IN_EXPECT:
  case BUILT_IN_EXPECT_WITH_PROBABILITY:
  case BUILT_IN_EXTEND_POINTER:
  case BUILT_IN_EXTRACT_RETURN_ADDR:
  case BUILT_IN_FROB_RETURN_ADDR:
  case BUILT_IN_SPECULATION_SAFE_VALUE_PTR:
  case BUILT_IN_SPECULATION_SAFE_VALUE_1:
  case BUILT_IN_SPECULATION_SAFE_VALUE_2:
  case BUILT_IN_SPECULATION_SAFE_VALUE_4:
  case BUILT_IN_SPECULATION_SAFE_VALUE_8:
  case BUILT_IN_SPECULATION_SAFE_VALUE_16:
    forward_first_argument(builder, call);
    break;
  case BUILT_IN_BSWAP16:
  case BUILT_IN_BSWAP32:
  case BUILT_IN_BSWAP64:
  case BUILT_IN_BSWAP128:
    translate_mix(builder, call);
    break;
  case BUILT_IN_DWARF_CFA:
  case BUILT_IN_EH_POINTER:
  case BUILT_IN_FRAME_ADDRESS:
  case BUILT_IN_RETURN_ADDRESS:
  case BUILT_IN_THREAD_POINTER:
    builder.write_each(target, kFromOutside);
    break;
  default:
    return false;
  }
  return true;
}

/// Whether a builtin neither reads, writes nor returns a pointer of the program.
bool is_inert(const gcall *call, built_in_function code) {
  switch (code) {
  case BUILT_IN_CLEAR_CACHE:
  case BUILT_IN_CONSTANT_P:
  case BUILT_IN_EH_COPY_VALUES:
  case BUILT_IN_EH_FILTER:
  case BUILT_IN_NEXT_ARG:
  case BUILT_IN_OBJECT_SIZE:
  case BUILT_IN_PREFETCH:
  case BUILT_IN_SETJMP_RECEIVER:
  case BUILT_IN_SETJMP_SETUP:
  case BUILT_IN_STACK_RESTORE:
  case BUILT_IN_STACK_SAVE:
  case BUILT_IN_TRAP:
  case BUILT_IN_UNREACHABLE:
  case BUILT_IN_UNWIND_INIT:
  case BUILT_IN_UPDATE_SETJMP_BUF:
  case BUILT_IN_VA_ARG_PACK_LEN:
  case BUILT_IN_VA_END:
    return true;
  default:
    break;
  }
  if (code > BEGIN_SANITIZER_BUILTINS && code < END_SANITIZER_BUILTINS)
    return true;
  // Such as `__builtin_clz`, which no symbol stands behind.
  return (gimple_call_flags(call) & ECF_CONST) != 0 &&
         !POINTER_TYPE_P(TREE_TYPE(gimple_call_fntype(call))) &&
         symbol_of(gimple_call_fndecl(call)).starts_with("__builtin_");
}

bool has_its_arguments(const gcall *call) {
  unsigned wanted = 0;
  for (const_tree link = TYPE_ARG_TYPES(TREE_TYPE(gimple_call_fndecl(call)));
       link && !VOID_TYPE_P(TREE_VALUE(link)); link = TREE_CHAIN(link))
    ++wanted;
  return gimple_call_num_args(call) >= wanted;
}

} // namespace

bool translate_builtin(Builder &builder, const gcall *call) {
  if (gimple_call_internal_p(call))
    return translate_internal(builder, call);
  tree callee = gimple_call_fndecl(call);
  if (!callee || !fndecl_built_in_p(callee) || !has_its_arguments(call))
    return false;
  if (DECL_BUILT_IN_CLASS(callee) == BUILT_IN_MD && (gimple_call_flags(call) & ECF_CONST) != 0) {
    translate_mix(builder, call);
    return true;
  }
  if (DECL_BUILT_IN_CLASS(callee) != BUILT_IN_NORMAL)
    return false;
  const built_in_function code = versions::oldest_equivalent(DECL_FUNCTION_CODE(callee));
  if (versions::makes_heap_trampoline(code)) {
    translate_trampoline(builder, call, gimple_call_arg(call, 2), gimple_call_arg(call, 0));
    return true;
  }
  if (translate_special(builder, call, code))
    return true;
  if (!is_inert(call, code))
    return false;
  builder.write_each(gimple_call_lhs(call), kPlainNumber);
  return true;
}

} // namespace lfcpa
