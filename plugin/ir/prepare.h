// Lowers a unit, or linked units, to what the solver takes.
#pragma once

#include "ir/program.h"

#include <string>
#include <vector>

namespace lfcpa {

struct PrepareOptions {
  /// Further functions, by source or linker name, whose every call returns a fresh object.
  std::vector<std::string> allocators;
  /// Whether allocation wrappers get a site per call.
  bool wrappers = true;
};

/// Resolves aliases, applies the library models, replaces each `Copy` by its closure, copies
/// allocation wrappers per call, and builds `Program::start`.
///
/// Existing functions, blocks, registers and objects keep their ids; statements may move.
void prepare(Program &program, const PrepareOptions &options = {});

} // namespace lfcpa
