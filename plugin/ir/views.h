// Says how far `types=trust` may rely on each access and each object; docs/types.md has the rules.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// Sets `Statement::view`, `Statement::punned` and `Object::firm`. It runs last in `prepare`.
void choose_views(Program &program);

/// Whether the rules of `types=trust` apply to a function's statements.
inline bool trusts_types(const Program &program, const Function &function) {
  return function.synthetic ? program.trusts_types : function.trusts_types;
}

} // namespace lfcpa
