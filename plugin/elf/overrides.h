// Embedded definitions that code without `embed` has replaced, or may have.
//
// A symbol does not say which object file it came from. So the evidence is its binding, how often
// it occurs, and the source files that the symbol table names.
#pragma once

#include "elf/module.h"

namespace lfcpa::cli {

struct Overrides {
  std::set<std::string> certain;
  /// The file does not say.
  std::set<std::string> possible;
  /// The source files without `embed` that can have replaced those.
  std::vector<std::string> files;
};

Overrides find_overrides(const Module &module);

} // namespace lfcpa::cli
