// Calls, returns and parameters: where values cross a function's boundary.
//
// Arguments are laid end to end as lanes, structs included. A result that C++ constructs in
// place is a pointer in lane 0. The static chain of a nested function is not a lane, because a
// call through a trampoline does not pass it: it goes through a cell that the function owns.
// The call that begins a C++ handler gets the handler's types as further arguments.
#include "gcc/translate/classes.h"
#include "gcc/translate/statements.h"
#include "gcc/translate/symbols.h"

#include <tree-dfa.h>
#include <tree-eh.h>

namespace lfcpa {
namespace {

void append(Value &value, const Value &more) {
  value.insert(value.end(), more.begin(), more.end());
}

Place cell(Builder &builder, ObjectId object) {
  return {.base = Operand::address(object), .size = builder.pointer_size()};
}

bool cannot_throw(Builder &builder, const gcall *call) {
  if (lookup_stmt_eh_lp_fn(builder.body(), call) < 0)
    return true;
  if (opt_for_fn(builder.decl(), flag_exceptions))
    return (gimple_call_flags(call) & ECF_NOTHROW) != 0;
  // An exception can pass through C code, to be caught by C++ code of the same program.
  const bool may_meet_cxx = builder.unit().options().for_linking || (in_lto_p && flag_exceptions);
  return !may_meet_cxx || (gimple_call_flags(call) & ECF_LEAF) != 0;
}

/// Zero is no plain number: it ends a list of pointers, whatever type it was written with.
bool is_plain_number(const Builder &builder, const_tree argument) {
  const_tree type = TREE_TYPE(argument);
  if (!INTEGRAL_TYPE_P(type) || integer_zerop(argument))
    return SCALAR_FLOAT_TYPE_P(type);
  return builder.is_narrow(type) ||
         (TREE_CODE(argument) == INTEGER_CST && !pointer_constant(argument).object());
}

/// How many arguments are certain to be passed as lanes. Among the others, those that are plain
/// numbers are kept apart, or each `va_arg` of a pointer would find them too.
unsigned arguments_in_lanes(Builder &builder, const gcall *call) {
  tree callee = gimple_call_fndecl(call);
  if (!callee || !stdarg_p(TREE_TYPE(callee)))
    return gimple_call_num_args(call);
  const Object &object = builder.unit().program().objects[builder.unit().object(callee)];
  const bool may_get_body = builder.unit().options().for_linking && !fndecl_built_in_p(callee) &&
                            !DECL_IN_SYSTEM_HEADER(callee);
  return object.defined || may_get_body ? list_length(TYPE_ARG_TYPES(TREE_TYPE(callee)))
                                        : gimple_call_num_args(call);
}

void append_arguments(Builder &builder, const gcall *call, Value &operands) {
  const unsigned fixed = arguments_in_lanes(builder, call);
  for (unsigned index = 0; index < gimple_call_num_args(call); ++index) {
    tree argument = gimple_call_arg(call, index);
    const Value value = builder.read(argument);
    if (index < fixed || !is_plain_number(builder, argument))
      append(operands, value);
    else if (!CONSTANT_CLASS_P(argument))
      builder.fill(cell(builder, builder.unit().variadic_numbers()), builder.merged(value), true);
  }
  if (gimple_call_va_arg_pack_p(call) && builder.result().variadic)
    operands.push_back(Operand::of(builder.result().variadic));
}

Operand result_slot(Builder &builder, const gcall *call) {
  if (tree target = gimple_call_lhs(call)) {
    const Place slot = builder.place(target);
    builder.touch(slot, true);
    return builder.address(slot);
  }
  const_tree type = TREE_TYPE(gimple_call_fntype(call));
  return Operand::address(builder.unit().add({.kind = ObjectKind::Local,
                                              .position = builder.position(),
                                              .type = builder.unit().types().of(type),
                                              .size = size_of(type),
                                              .function = builder.id(),
                                              .artificial = true}));
}

Operand callee_of(Builder &builder, const gcall *call) {
  if (tree callee = gimple_call_fndecl(call))
    return Operand::address(builder.unit().object(callee));
  return builder.read_scalar(gimple_call_fn(call));
}

/// Placement new, which no program may replace, returns its pointer. Taking that from the callee
/// would join all the objects that containers construct into one set of the pre-analysis.
bool is_placement_new(const gcall *call) {
  constexpr std::array symbols{"_ZnwmPv", "_ZnamPv", "_ZnwjPv", "_ZnajPv"};
  tree callee = gimple_call_fndecl(call);
  return callee && DECL_IS_OPERATOR_NEW_P(callee) && gimple_call_num_args(call) == 2 &&
         std::ranges::count(symbols, symbol_of(callee)) != 0;
}

/// Says through which class and slot a virtual call goes.
void describe_virtual(Builder &builder, const_tree callee, Statement &call) {
  if (!callee || TREE_CODE(callee) != OBJ_TYPE_REF)
    return;
  const_tree method = TREE_TYPE(TREE_TYPE(callee));
  const auto slot = small_constant(OBJ_TYPE_REF_TOKEN(callee));
  if (TREE_CODE(method) != METHOD_TYPE || !slot)
    return;
  call.within = builder.unit().types().layout_of(TYPE_METHOD_BASETYPE(method));
  call.size = *slot * builder.pointer_size();
}

/// Gives a parameter its value; `define` is given the registers in which that must arrive.
void receive(Builder &builder, tree parameter, const std::function<void(const Lanes &)> &define) {
  const bool in_ssa = gimple_in_ssa_p(builder.body()) && is_gimple_reg(parameter);
  tree name =
      gimple_in_ssa_p(builder.body()) ? ssa_default_def(builder.body(), parameter) : nullptr;
  const Lanes lanes = builder.lanes_for(name ? name : parameter);
  define(lanes);
  if (!name && !in_ssa)
    builder.commit(parameter, lanes);
  else if (lanes.size() == 1)
    builder.result().registers[lanes[0]].variable = builder.variable(parameter);
}

} // namespace

bool returns_through_pointer(const_tree function_type) {
  return TREE_ADDRESSABLE(TREE_TYPE(function_type)) || TREE_ADDRESSABLE(function_type);
}

void pass_chain(Builder &builder, tree function, Operand chain) {
  // Until its parent is inlined somewhere, a function has only one frame object to be chained to.
  const cgraph_node *node = cgraph_node::get(function);
  const bool weak = (in_lto_p || symtab->global_info_ready) && (!node || node->address_taken);
  builder.fill(cell(builder, builder.unit().chain_of(function)), chain, weak);
}

bool translate_probe(Builder &builder, const gcall *call) {
  const auto kind = probe_kind(gimple_call_fndecl(call));
  if (!kind || !builder.unit().options().probes ||
      gimple_call_num_args(call) != (kind == Op::Show ? 1U : 2U))
    return false;
  Value operands;
  for (unsigned index = 0; index < gimple_call_num_args(call); ++index)
    operands.push_back(builder.read_scalar(gimple_call_arg(call, index)));
  tree shown = gimple_call_arg(call, 0);
  // The type of an address is that of the parameter, or whatever else GCC found convenient.
  const TypeId type = TREE_CODE(shown) == ADDR_EXPR
                          ? builder.unit().types().of(TREE_TYPE(TREE_OPERAND(shown, 0)))
                          : builder.unit().types().pointee_of(TREE_TYPE(shown));
  builder.emit(*kind, operands).type = type;
  builder.write_each(gimple_call_lhs(call), kPlainNumber);
  return true;
}

void translate_call(Builder &builder, const gcall *call) {
  if (translate_probe(builder, call) || translate_atomic(builder, call) ||
      translate_builtin(builder, call))
    return;
  if (gimple_call_internal_p(call))
    return translate_unknown(builder, call);
  const_tree type = gimple_call_fntype(call);
  tree target = gimple_call_lhs(call);
  Value operands{callee_of(builder, call)};
  if (returns_through_pointer(type) && (!target || is_memory(target))) {
    operands.push_back(result_slot(builder, call));
    target = NULL_TREE;
  }
  append_arguments(builder, call, operands);
  for (tree type_info : handled_types(builder.body(), call))
    operands.push_back(Operand::address(builder.unit().object(type_info)));
  if (is_placement_new(call))
    builder.write(std::exchange(target, NULL_TREE), {operands.back()});
  if (tree chain = gimple_call_chain(call)) {
    if (tree callee = gimple_call_fndecl(call))
      pass_chain(builder, callee, builder.read_scalar(chain));
    else
      builder.emit(Op::Escape, builder.read(chain));
  }
  const Lanes results = builder.lanes_for(target);
  Statement &statement = builder.emit(Op::Call, operands, results);
  statement.type = builder.unit().types().of(type);
  statement.nothrow = cannot_throw(builder, call);
  statement.allocates = (gimple_call_flags(call) & ECF_MALLOC) != 0;
  describe_virtual(builder, gimple_call_fn(call), statement);
  builder.commit(target, results);
}

void translate_return(Builder &builder, const greturn *statement) {
  const_tree result = DECL_RESULT(builder.decl());
  tree returned = gimple_return_retval(statement);
  Value value;
  if (result && !DECL_BY_REFERENCE(result) && !VOID_TYPE_P(TREE_TYPE(result)))
    value = returned
                ? builder.read(returned)
                : Value(builder.lane_count(TREE_TYPE(result)), Operand::address(kUninitialized));
  builder.emit(Op::Return, value);
}

void receive_parameters(Builder &builder) {
  const auto from_caller = [&](const Lanes &lanes) {
    auto &parameters = builder.result().parameters;
    parameters.insert(parameters.end(), lanes.begin(), lanes.end());
  };
  if (tree result = DECL_RESULT(builder.decl()); result && DECL_BY_REFERENCE(result))
    receive(builder, result, from_caller);
  for (tree parameter = DECL_ARGUMENTS(builder.decl()); parameter;
       parameter = DECL_CHAIN(parameter))
    receive(builder, parameter, from_caller);
  if (stdarg_p(TREE_TYPE(builder.decl())) || builder.body()->stdarg)
    builder.result().variadic = builder.temporaries(1)[0];
  if (tree chain = builder.body()->static_chain_decl)
    receive(builder, chain, [&](const Lanes &lanes) {
      builder.load(cell(builder, builder.unit().chain_of(builder.decl())), lanes);
    });
}

void translate_unknown(Builder &builder, const gimple *statement) {
  tree target = gimple_get_lhs(statement);
  Value given;
  for (unsigned index = 0; index < gimple_num_ops(statement); ++index) {
    tree operand = gimple_op(statement, index);
    if (operand && operand != target && TREE_CODE(operand) != LABEL_DECL && TREE_TYPE(operand))
      append(given, builder.read(operand));
  }
  builder.emit(Op::Escape, given);
  builder.emit(Op::Yield);
  builder.write_each(target, kFromOutside);
}

} // namespace lfcpa
