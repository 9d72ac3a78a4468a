// Which names the notation has, and how each may be used.
#pragma once

#include "ir/library/notation.h"

namespace lfcpa {

/// Throws `BadModel` unless `expand` can take the actions.
void check_actions(const Actions &model);

} // namespace lfcpa
