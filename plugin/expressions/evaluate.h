// Compiles a parsed expression to statements, with C's rules for types, just before a line.
#pragma once

#include "expressions/expression.h"
#include "expressions/scope.h"
#include "expressions/watch.h"

namespace lfcpa::cli {

/// The most pointers that an expression of struct type is listed as.
constexpr size_t kMaxStructPointers = 256;

enum class Wish : uint8_t {
  /// Of a struct, that of each pointer in it.
  Value,
  Place,
  /// Whichever of the two it has, in case someone asks: not the value of a large struct.
  Both,
};

/// Watches `expression` at each entry to `code`. Adds registers and types to the program. Throws
/// a `Failure` if a name is unknown there, or the types do not fit.
void watch_expression(Scope &scope, const LineCode &code, const Expression &expression, Wish wish,
                      Insertions &insertions);

/// Its value, for one question.
void watch_expression(Loaded &loaded, const LineCode &code, const Expression &expression,
                      Insertions &insertions);

} // namespace lfcpa::cli
