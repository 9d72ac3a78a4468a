// What a C++ program's `std::type_info` objects say about where base classes lie.
//
// By the Itanium ABI, each points to the `type_info` of its bases, and only a class whose own is
// a `__vmi_class_type_info` can have a direct base at an offset other than 0.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// False only if every base of the class, or of the class pointed to, is at offset 0.
bool may_have_offset_base(const Program &program, ObjectId type_info);

/// Whether some class of the program has this one as a base more than once.
bool is_repeated_base(const Program &program, ObjectId type_info);

} // namespace lfcpa
