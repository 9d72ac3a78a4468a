// Lowers a unit, or linked units, to what the solver takes.
#pragma once

#include "ir/program.h"

#include <stdexcept>
#include <string>
#include <vector>

namespace lfcpa {

/// Whether the analysis may rely on C's rules for types; docs/types.md has them.
enum class TypeRules : uint8_t {
  /// Trusted, but for the functions of a unit that says otherwise (see `Function::aliasing`).
  ByUnit,
  Trust,
  Ignore,
};

/// A mistake in an option, or in a file that one names. The message is for the user.
struct BadOption : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct PrepareOptions {
  TypeRules types = TypeRules::ByUnit;
  /// Files with the user's own function models.
  std::vector<std::string> model_files;
  /// Further functions, by source or linker name, whose every call returns a fresh object.
  std::vector<std::string> allocators;
  /// Functions, by source or linker name, that can run at any time.
  std::vector<std::string> interrupts;
  /// Whether allocation wrappers get a site per call.
  bool wrappers = true;
  /// Whether, with `wrappers`, makers and inline functions are copied too; see ir/heap.h.
  bool makers = true;
};

/// Resolves aliases, applies the library models, replaces each `Copy` by its closure, copies
/// allocation wrappers per call, and builds `Program::start`.
///
/// Existing functions, blocks, registers and objects keep their ids; statements may move.
/// Gives the warnings for the user, and throws `BadOption`.
std::vector<std::string> prepare(Program &program, const PrepareOptions &options = {});

} // namespace lfcpa
