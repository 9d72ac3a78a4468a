// Finds the words that are loaded only to be stored again: a `memcpy` that GCC has folded, or one
// that the program spells out. Like any copy, they keep each value in its plane.
#pragma once

#include "ir/value_uses.h"

namespace lfcpa {

/// The other views of the function's statements must have been chosen.
void find_word_copies(Program &program, FunctionId function, const ValueUses &uses);

} // namespace lfcpa
