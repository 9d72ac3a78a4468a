// Finds the `Marks` of what GCC holds now.
#pragma once

#include "ir/marks.h"

#include "gcc/translate.h"

namespace lfcpa {

Marks find_marks(const Translation &translation);

} // namespace lfcpa
