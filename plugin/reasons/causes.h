// The roots of `unknown`, in words, and what a user can do about each. See docs/unknown.md.
#pragma once

#include "elf/coverage.h"

namespace lfcpa::cli {

enum class CauseKind : uint8_t {
  /// A call of a function that has neither a body nor a model.
  NoBody,
  /// A variable that is declared, and defined elsewhere.
  Undefined,
  Exported,
  /// A function's model hands a pointer to outside code, or gives one from there.
  Model,
  Startup,
  Assembly,
  FixedAddress,
  MissingArgument,
  Cast,
  /// Memory that holds a plain number is read as a pointer.
  Number,
  Fallback,
  Untraced,
};

struct Cause {
  CauseKind kind = CauseKind::Untraced;
  /// The function or variable, for the kinds that have one.
  std::string subject;
  Position position;
};

/// `others` is how many more exported symbols it stands for.
std::string describe(const Cause &cause, size_t others = 0);

/// One sentence on what would help.
std::string advice(const Cause &cause, const Program &program, const Coverage &coverage);

} // namespace lfcpa::cli
