// The parts of the C++ models that depend on classes, as far as `std::type_info` objects tell.
//
// By the Itanium ABI, each points to the `type_info` of its bases, and only a class whose own is
// a `__vmi_class_type_info` can have a direct base at an offset other than 0.
#pragma once

#include "ir/emit.h"

#include <optional>

namespace lfcpa {

inline bool is_type_info(const Object &object) { return object.symbol.starts_with("_ZTI"); }

inline bool is_pointer_type_info(const Object &object) {
  return object.symbol.starts_with("_ZTIP");
}

/// `dynamic_cast` from the class whose `type_info` is `base`. A `hint` of 0 or more is that
/// class's offset in the one wanted.
Operand downcast(Emitter &out, Operand pointer, Operand base, Operand hint);

/// Where a handler finds its part of the thrown object, or of what a thrown pointer points to.
/// Empty if it cannot catch that type. A `handler` that is none stands for any.
std::vector<Offsets> caught_at(const Program &program, ObjectId thrown, ObjectId handler);

/// Whether the handler is certain to catch the type, so that no later one does.
bool always_catches(const Program &program, ObjectId thrown, ObjectId handler);

} // namespace lfcpa
