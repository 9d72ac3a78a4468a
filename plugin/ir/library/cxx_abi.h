// The parts of the C++ models that depend on classes, as far as `std::type_info` objects tell.
//
// By the Itanium ABI, each points to the `type_info` of its bases, and only a class whose own is
// a `__vmi_class_type_info` can have a direct base at an offset other than 0.
#pragma once

#include "ir/emit.h"

namespace lfcpa {

/// `dynamic_cast` from the class whose `type_info` is `base`. A `hint` of 0 or more is that
/// class's offset in the one wanted.
Operand downcast(Emitter &out, Operand pointer, Operand base, Operand hint);

/// What a handler gets for an exception: a base of the object, or of what that points to.
Operand thrown(Emitter &out, Operand object, ObjectId type_info);

/// Whether a handler that receives a pointer of this type can catch what the standard library
/// throws.
bool may_catch_standard(const Program &program, TypeId pointer);

} // namespace lfcpa
