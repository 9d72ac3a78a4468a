// The passes of `prepare` that make heap objects precise. docs/heap.md has the rules.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// Copies each maker for each of its calls, so that the calls get heap objects of their own. A
/// *maker* hands its caller a block that can hold pointers, as `list_new` and `push_back` do.
void separate_makers(Program &program);

/// Gives the program's own calls of exported inline functions and templates a copy of them.
void separate_inline_functions(Program &program);

/// Sets `Object::one_block`.
void mark_blocks(Program &program);

/// Sets `Object::written_first` and `Statement::first_value`.
void find_first_values(Program &program);

/// Sets `Statement::unless_base`, and drops the vtables that destructors set for nobody to see.
void mark_passing_vtables(Program &program);

} // namespace lfcpa
