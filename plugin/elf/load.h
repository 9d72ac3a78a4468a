// From a file to one linked program.
#pragma once

#include "elf/coverage.h"

namespace lfcpa::cli {

using UnitId = Id<struct UnitTag>;

struct Loaded {
  Program program;
  Coverage coverage;
  /// The main source file of each unit.
  Table<UnitId, std::string> units;
  /// Where each object was defined, or first declared. Objects that `prepare` adds have no entry.
  Table<ObjectId, UnitId> unit_of;
  /// Where the files do not say what the linker did, and which libraries `--with` could add.
  std::vector<std::string> notes;
};

struct Input {
  std::string path;
  /// Shared libraries, in the order of loading. They are taken to have no other user.
  std::vector<std::string> libraries;
  /// Take code that we do not see to name only what the dynamic symbol table exports. That holds
  /// anyway for a linked program of which every unit was built with `embed`.
  bool closed = false;
};

/// Prints `Loaded::notes`.
Loaded load(const Input &input);

} // namespace lfcpa::cli
