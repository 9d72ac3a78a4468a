// The translators of single GIMPLE statements, and of whole functions.
#pragma once

#include "gcc/translate/builder.h"

namespace lfcpa {

void translate_assignment(Builder &builder, const gassign *assignment);

/// `result` = `a` `code` `b`, on integers as wide as a pointer.
void translate_arithmetic(Builder &builder, tree_code code, RegisterId result, Operand a,
                          Operand b);

void translate_call(Builder &builder, const gcall *call);
void translate_assembly(Builder &builder, const gasm *assembly);
void translate_return(Builder &builder, const greturn *statement);

/// Each of these returns false, and emits nothing, if the call is not of its kind.
bool translate_probe(Builder &builder, const gcall *call);
bool translate_builtin(Builder &builder, const gcall *call);
bool translate_atomic(Builder &builder, const gcall *call);

/// Hands a statement's operands to the outside world, and takes its result from there.
void translate_unknown(Builder &builder, const gimple *statement);

/// Sets the static chain for the coming calls of a nested function.
void pass_chain(Builder &builder, tree function, Operand chain);

/// Whether a function of this type returns its result through a pointer, which is then lane 0.
bool returns_through_pointer(const_tree function_type);

/// Gives the function its parameters' lanes, and stores those that live in memory.
void receive_parameters(Builder &builder);

/// Lists the variables with their scopes, and types the results of calls. Call it last.
void describe_variables(Builder &builder);

void translate_body(Builder &builder);
/// A thunk or an indirect function, which have no GIMPLE.
void translate_forwarder(Builder &builder);
/// A body that gives the outside world all that the real one could touch.
void translate_as_outside(Builder &builder);

} // namespace lfcpa
