// How much of a program was built without `embed`.
//
// It decides what the analysis may assume: code that we do not see can name any external symbol.
// The symbol table is compared with what the units define. The C start-up files and the
// compiler's helpers are in every program and name nothing but `main`, so they are no gap.
// In a stripped program a gap shows only by the ways into it: a `main`, an export, a constructor,
// or a symbol that the units use and no shared library supplies.
#pragma once

#include "elf/module.h"

namespace lfcpa::cli {

struct Coverage {
  size_t units = 0;
  /// There was a symbol table to count by. Otherwise the four counts below mean nothing.
  bool measured = false;
  size_t functions = 0;
  size_t functions_without = 0;
  uint64_t code_bytes = 0;
  uint64_t code_bytes_without = 0;
  /// What was built without `embed`: functions and variables, and as far as they are
  /// known, source files or members of the archive.
  std::vector<std::string> symbols_without;
  std::vector<std::string> files_without;

  Coverage &operator+=(const Coverage &other);
  bool complete() const { return symbols_without.empty() && files_without.empty(); }
};

/// What has been found out about a linked file by other means than counting its symbols.
struct Evidence {
  /// Code and data without `embed`, and the source files of such.
  std::set<std::string> outside;
  std::vector<std::string> files;
  /// Symbols that the linker made to bound a range.
  std::set<std::string> bounds;
};

/// Call it before the module's units are renamed or linked.
Coverage measure_coverage(const Module &module, const Evidence &evidence);

/// The source files in the symbol table that are neither a unit's nor the toolchain's.
std::vector<std::string> foreign_files(const Image &image, const std::vector<Program> &units);

/// Whether a symbol is reserved to the compiler, its libraries and the start-up files.
bool is_toolchain_name(std::string_view name);

/// Whether the C library's own start-up code calls `main`.
bool has_usual_start(const Module &module);

/// One sentence about an incomplete program.
std::string describe(const Coverage &coverage);

/// The file that the compiler was given for a unit.
std::string main_file(const Program &unit);

} // namespace lfcpa::cli
