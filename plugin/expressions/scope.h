// What a name means on a line, and which registers hold a variable there.
#pragma once

#include "expressions/lines.h"
#include "elf/load.h"

#include <optional>

namespace lfcpa::cli {

/// A variable or function: an object, or else a variable of the line's function that is only ever
/// in registers.
struct Binding {
  TypeId type;
  ObjectId object;
  VariableId variable;
  /// Within the object.
  int64_t offset = 0;
};

/// A parameter or local in scope, the innermost first. `f::x` is also a static local of any `f`.
std::optional<Binding> find_local(const Program &program, const LineCode &code,
                                  const std::string &name);

/// A global or function; one of the line's own unit first, then an external one, then any.
std::optional<Binding> find_global(const Loaded &loaded, const LineCode &code,
                                   const std::string &name);

/// Throws a `Failure` with the names that would have been found.
[[noreturn]] void no_such_variable(const Program &program, const LineCode &code,
                                   const std::string &name);

/// The versions of a variable that can be its value at `point`, with `?` if a path assigns none.
/// GCC makes no φ for a variable that is dead, so there can be several.
std::vector<Operand> reaching_versions(const Function &function, VariableId variable, Point point);

struct FoundMember {
  int64_t offset = 0;
  TypeId type;
  /// Nothing follows it, so that an array of one element can stand for a longer one.
  bool last = false;
};

/// Looks into anonymous members and base classes too. Adds the names that it passed to `others`.
std::optional<FoundMember> find_member(const Program &program, TypeId aggregate,
                                       const std::string &name, std::vector<std::string> &others);

/// A type by its C name, such as `struct node` or `unsigned long`. Throws a `Failure` with the
/// nearest names.
TypeId find_type(const Program &program, const std::string &name);

} // namespace lfcpa::cli
