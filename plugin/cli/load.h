// From a file to one linked program, and on to its solution.
#pragma once

#include "cli/coverage.h"
#include "ir/prepare.h"
#include "memory/names.h"
#include "solver/solution.h"

namespace lfcpa::cli {

using UnitId = Id<struct UnitTag>;

struct Loaded {
  Program program;
  Coverage coverage;
  /// The main source file of each unit.
  Table<UnitId, std::string> units;
  /// Where each object was defined, or first declared. Objects that `prepare` adds have no entry.
  Table<ObjectId, UnitId> unit_of;
};

/// The result is closed if the file is linked and all of it was built with `embed`, or if
/// `assume_closed`: only what the dynamic symbol table exports is then visible outside.
Loaded load(const std::string &path, bool assume_closed);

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
