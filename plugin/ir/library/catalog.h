// Finds the models of a function by its linker name.
#pragma once

#include "ir/program.h"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

/// One row of the table.
struct ModelRow {
  /// Separated by spaces, with braces expanded as a shell does. A final `*` matches any ending,
  /// and the longest match counts.
  std::string_view names;
  /// In the notation of notation.h.
  std::string_view actions;
};

/// The tables, each in a file `models_*.cc`.
std::vector<std::span<const ModelRow>> model_tables();
std::span<const ModelRow> c_models();
std::span<const ModelRow> file_models();
std::span<const ModelRow> process_models();
std::span<const ModelRow> network_models();
std::span<const ModelRow> cxx_models();
std::span<const ModelRow> stream_models();

/// The model of a function that has no row, by what its declaration promises.
std::string_view model_by_purity(Purity purity);

std::vector<std::string> expand_names(std::string_view names);

/// The rows for a symbol, in table order; the first whose `when` holds at a call applies there.
/// `__builtin_memcpy`, `__memcpy_chk`, `fopen64` and `getc_unlocked` find the plain function's
/// rows unless they have their own. `link64`, which the library does not have, finds none.
std::span<const ModelRow *const> find_models(std::string_view symbol);

/// Whether an undefined object is the C or C++ library's data, and so no sign of other code.
bool is_library_data(std::string_view symbol);

} // namespace lfcpa
