// Compiles a parsed expression to statements, with C's rules for types, just before a line.
#pragma once

#include "expressions/expression.h"
#include "expressions/scope.h"
#include "expressions/watch.h"

namespace lfcpa::cli {

/// The most pointers that an expression of struct type is listed as.
constexpr size_t kMaxStructPointers = 256;

/// Watches the value of `expression` at each entry to the line; of a struct, each pointer in it.
/// Adds registers and types to the program. Throws a `Failure` if a name is unknown there, or the
/// types do not fit.
void watch_expression(Loaded &loaded, const LineCode &code, const Expression &expression,
                      Insertions &insertions);

} // namespace lfcpa::cli
