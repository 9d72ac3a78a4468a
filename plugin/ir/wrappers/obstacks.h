// Gives each object that is finished on an obstack a heap object of its own.
//
// `obstack_finish` is a macro, with which `obstack_alloc` and `obstack_copy` end too:
//
//   value = o->object_base;  ...  o->object_base = o->next_free;  result = value;
//
// The last of these becomes an allocation.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// Does nothing in a program that reaches an object through `obstack_base` or keeps a cursor, since
/// the object then has two names.
void separate_obstack_objects(Program &program);

} // namespace lfcpa
