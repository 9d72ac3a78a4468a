// Which variables of a function are live at a line, by the uses of its registers alone.
//
// It takes time in proportion to the one function, where the paper's Lin takes a pass over all
// contexts of the program. It knows nothing of memory, and counts every use, needed or not.
#pragma once

#include "ir/program.h"

#include <span>

namespace lfcpa {

/// For each point of `function`, the registers with a source variable that are live before it.
std::vector<std::vector<RegisterId>> live_variables(const Function &function,
                                                    std::span<const Point> points);

} // namespace lfcpa
