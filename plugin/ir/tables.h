// Tables that the linker gathers from the variables of one section.
//
//   static const struct init e1 __attribute__ ((used, section ("inits"))) = { uart_init };
//   for (const struct init *i = __start_inits; i < __stop_inits; i++)
//
// The loop steps from one object into the next, in an order that only the linker knows. So a bound
// stands for every entry at once, at any multiple of the entries' size: `i` is {e1[*], e2[*]}.
#pragma once

#include "ir/marks.h"

namespace lfcpa {

struct LinkerTable {
  /// The undefined objects that the linker puts at its ends.
  std::vector<ObjectId> bounds;
  /// All that lies between them.
  std::vector<ObjectId> entries;
  /// Something other than the bounds may lead into it, so its entries stay exported.
  bool shared = false;
};

/// The section `x` for `__start_x` and `__stop_x`; empty for any other symbol.
std::string_view section_bounded_by(std::string_view symbol);

/// The tables between `__start_x` and `__stop_x`, if `program` has all their entries.
std::vector<LinkerTable> tables_by_section(const Program &program, const Marks &marks);

/// Makes each use of a bound one of the table's entries.
/// A compiler must not act on the result: to GCC, a bound is an object of its own.
void bind_tables(Program &program, const std::vector<LinkerTable> &tables, const Marks &marks);

} // namespace lfcpa
