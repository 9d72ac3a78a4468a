// From a linked program to its solution.
#pragma once

#include "ir/prepare.h"
#include "names/names.h"
#include "solver/solution.h"

namespace lfcpa::cli {

struct AnalysisOptions {
  PrepareOptions prepare;
  SolverOptions solver;
};

struct Analysis {
  Solution solution;
  Names names;
};

/// Prepares `program` in place, and solves it.
Analysis analyse(Program &program, const AnalysisOptions &options);

} // namespace lfcpa::cli
