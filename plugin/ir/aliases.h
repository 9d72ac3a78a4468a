// Makes every use of an alias a use of what it stands for.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// Afterwards `alias_of` names the end of its chain, which has taken over the alias's visibility.
/// A cycle of aliases defines nothing, so it ends in an undefined object.
void resolve_aliases(Program &program);

} // namespace lfcpa
