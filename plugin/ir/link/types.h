// Makes one table of the types of many units.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// Merges the types that cannot be told apart by following their members and targets, after
/// pointing each pointer to a declared-only struct at its one definition. Returns the new ids.
Table<TypeId, TypeId> merge_types(Table<TypeId, Type> &types);

} // namespace lfcpa
