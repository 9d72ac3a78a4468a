// Drops the calls that only a pointer which is never set could lead to.
//
//   static const char *plugin;                      /* null, unless set_plugin runs */
//   void set_plugin(const char *name) { plugin = name; }
//   void start(void) { if (plugin) load(plugin); }
//
// A library has many such options, and a program sets few. The solver finds that `load` is not
// reached, but only after the pre-analysis, which tests no pointer, has let all that `load` hands
// to outside code escape.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// `Program::start` must have been built. Only functions that trust types change.
void drop_calls_behind_unset_pointers(Program &program);

} // namespace lfcpa
