// Errors, warnings and notes, which go to standard error whatever form the answer has.
#pragma once

#include <string>

namespace lfcpa::cli {

/// Writes `lfcpa: KIND: MESSAGE`, with any further lines indented.
void tell(const std::string &kind, const std::string &message);

} // namespace lfcpa::cli
