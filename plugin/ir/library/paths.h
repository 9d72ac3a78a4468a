// Access paths for the words that a C++ model reads and writes.
//
// `$0[0]` in a model of `std::string` is its `_M_p`, by the function's prototype. An access that
// says so meets only that member. Without a path it would meet the first word of any object that
// an imprecise `this` points to, and so mix strings with vtables.
#pragma once

#include "ir/library/expand.h"

namespace lfcpa {

/// Gives a load or store the path of that struct's member, if it has a pointer there.
void set_path(const Program &program, Statement &access, TypeId record);

/// The type that a term of a model points to; none if the prototype does not tell.
TypeId pointee_of(const Program &program, const Site &site, const Actions &model, const Term &term);

} // namespace lfcpa
