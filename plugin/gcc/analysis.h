// One run of the analysis inside GCC, and the guard that keeps its failures from the compiler.
#pragma once

#include "gcc/options.h"
#include "solver/solution.h"

#include <functional>
#include <memory>
#include <optional>

#include "gcc/translate.h"

namespace lfcpa {

/// It stays where it is, because the solution refers to the program.
struct Analysis {
  /// Its program has been through `prepare`.
  Translation translation;
  /// No value after an internal failure, which has been reported: every answer is `unknown`.
  std::optional<Solution> solution;
};

/// Called between `prepare` and `solve`, to keep more pointers live.
using BeforeSolving = std::function<void(Translation &, SolverOptions &)>;

/// Translates, prepares and solves what GCC holds now, and warns of internal failures.
std::unique_ptr<Analysis> analyse(const Options &options, const BeforeSolving &before_solving = {});

/// Warns of each function that could not be translated. `analyse` calls it.
void warn_of_failures(const Translation &translation);

/// Warns that the analysis ended without answers.
void warn_of_crash(const std::string &reason);

/// Runs `work`. If it throws, warns that `activity` ("writing the dump") failed, and returns false.
/// Every callback from GCC goes through this, since GCC cannot unwind. For a crash, see crashes.h.
bool guarded(const char *activity, const std::function<void()> &work) noexcept;

/// As `guarded`, but a crash is undone and is only a warning too. For work that is worth a `fork`.
void recoverable(const char *activity, const std::function<void()> &work) noexcept;

} // namespace lfcpa
