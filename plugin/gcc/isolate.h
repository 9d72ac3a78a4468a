// Runs work in a copy of the compiler's process, so that it leaves no trace in the compiler.
//
// The link-time analysis needs this. A body that was read in is written out again for the code
// generator, its declarations in another order, and that order decides the layout of its frame.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace lfcpa {

/// Returns when `work` is done. What it prints and writes stays, and an error that it reports
/// fails the compilation. If it crashed, the result says how. Where no process can be made, the
/// work is done in this one.
std::optional<std::string> run_isolated(const std::function<void()> &work);

/// Whether this is that copy, so that GCC's own data need not be kept whole.
bool is_isolated();

} // namespace lfcpa
