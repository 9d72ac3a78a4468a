// What little the analysis reads of the text of inline assembly.
#pragma once

#include <string_view>

namespace lfcpa {

/// Whether the template consists of x86 instructions that compute on at most 32 bits and touch
/// nothing but their operands, such as `lock; cmpxchg %2, %1`.
bool only_updates_operands(std::string_view text);

} // namespace lfcpa
