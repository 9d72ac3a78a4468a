// Finds the objects whose type is near certain, so that a member access may rule them out.
//
//   struct job j;                          firm
//   struct job *p = xmalloc (sizeof *p);   firm
//   struct job *q = malloc (size);         not: its type is a guess, and it may hold anything
//   static long pool[512];                 not: an array of numbers may be used as storage
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// Sets `Object::firm`. Allocation wrappers must have been copied.
void mark_firm_objects(Program &program);

} // namespace lfcpa
