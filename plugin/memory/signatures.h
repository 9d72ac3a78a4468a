// Which functions a call through a pointer can enter, by their types.
//
// A call of type `void (*) (void *, int)` fits `void f (struct job *)`, since programs cast such
// pointers and drop trailing arguments. It does not fit `void g (double)`.
#pragma once

#include "memory/leaves.h"

namespace lfcpa {

/// `callee` is a function object. True where either type is not known.
bool fits(const Program &program, Leaves &leaves, const Statement &call, ObjectId callee);

} // namespace lfcpa
