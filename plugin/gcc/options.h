// The plugin's options, `-fplugin-arg-liblfcpa-NAME[=VALUE]`. One table drives the parser, its
// error messages and `help`.
#pragma once

#include "ir/prepare.h"
#include "solver/solution.h"

#include <optional>
#include <string>
#include <string_view>

namespace lfcpa {

struct Options {
  bool dump = false;
  /// `dump=details`.
  bool details = false;
  bool stats = false;
  bool trace = false;
  bool json = false;
  /// Empty for the default, which follows GCC's auxiliary outputs.
  std::string json_file;
  bool annotate = false;
  bool optimize = false;
  bool embed = false;
  bool help = false;
  /// `types`, `models` and `allocator`.
  PrepareOptions prepare;
  /// `model`, `budget` and `liveness`.
  SolverOptions solver;

  /// GCC's headers define `optimize` as a macro, which hides the member from what includes them.
  bool changes_code() const { return optimize; }
};

/// Applies one option. If it is wrong, returns a message that names it and lists the choices.
std::optional<std::string> set_option(Options &options, std::string_view plugin,
                                      std::string_view name, std::optional<std::string_view> value);

/// What `help` prints. `plugin` is the name that GCC knows the plugin by.
std::string describe_options(std::string_view plugin);

} // namespace lfcpa
