// The dump for people to read: per function and source line, the live pointers and their sets.
#pragma once

#include "names/names.h"
#include "solver/solution.h"

#include <string>

namespace lfcpa {

struct DumpOptions {
  /// Adds each context, and the paper's Def, Kill, Ref, Pointee, Lin, Lout, Ain and Aout.
  bool details = false;
};

/// The whole text. The solution must have been made with `SolverOptions::keep_facts`.
std::string dump_text(const Solution &solution, const Names &names,
                      const DumpOptions &options = {});

} // namespace lfcpa
