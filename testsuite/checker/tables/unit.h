// What the tables must know of an instrumented unit beside its IR, with nothing of GCC in it.
#pragma once

#include "ir/program.h"

namespace lfcpa::checker {

enum class SiteKind : uint8_t {
  Load,
  Store,
  Call,
  /// A pointer that is passed in a call. It counts if a library model accesses memory through it.
  Argument,
  /// A pointer that is compared with null, and one that has just been loaded.
  NullTest,
  Loaded,
  /// The start of a basic block, which only has to count as reached.
  Block,
};

/// A place at which the program is checked. Its ids are those of its unit's translation.
struct Site {
  SiteKind kind = SiteKind::Load;
  FunctionId function;
  BlockId block;
  /// The statement, as in `Statement::origin`.
  uint32_t origin = 0;
  /// None if the pointer is a constant.
  RegisterId pointer;
  uint32_t line = 0;
  /// "file:line:column: load"
  std::string description;
};

/// A variable, literal or function whose address the runtime gets.
struct Static {
  ObjectId object;
  /// The linker may merge it with an equal constant of other code.
  bool mergeable = false;
};

struct Unit {
  /// Those of one function stand together.
  std::vector<Site> sites;
  std::vector<Static> statics;
  /// What each of its objects and functions is in the analysed program; none if a link dropped it.
  Table<ObjectId, ObjectId> objects;
  Table<FunctionId, FunctionId> functions;
};

} // namespace lfcpa::checker
