// What the command needs of an ELF file or an archive: the `.lfcpa` bytes, and the symbols.
//
// libelf hides the class and the byte order. Nothing here looks inside the section.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lfcpa::cli {

enum class BinaryKind : uint8_t { Executable, SharedLibrary, Object, Archive };

inline bool is_linked(BinaryKind kind) {
  return kind == BinaryKind::Executable || kind == BinaryKind::SharedLibrary;
}

struct Symbol {
  /// Without its version.
  std::string name;
  /// With `section`, tells aliases from separate functions.
  uint64_t address = 0;
  uint32_t section = 0;
  uint64_t size = 0;
  bool defined = false;
  bool function = false;
  /// A variable with an initialiser.
  bool data = false;
  /// Bound globally and not weakly.
  bool strong = false;
  /// Something that we do not see can use it: it is the entry point, or a variable in a section
  /// of its own, such as a table of interrupt vectors.
  bool anchored = false;
};

/// One ELF file: the whole input, or a member of an archive.
struct Image {
  /// `a.out`, `libz.a(deflate.o)`.
  std::string name;
  bool has_ir = false;
  std::string ir;
  /// Empty if it was stripped.
  std::vector<Symbol> symbols;
  /// What it offers to other files at run time, and what it takes from them.
  std::vector<Symbol> dynamic_symbols;
  /// The files that its symbol table says it was made from, without their folders.
  std::vector<std::string> files;
  /// The entries of its arrays of constructors and destructors.
  uint64_t start_and_exit_functions = 0;
};

struct Binary {
  BinaryKind kind = BinaryKind::Object;
  std::vector<Image> images;
};

/// The most IR that one input may hold.
constexpr uint64_t kMaxIrBytes = uint64_t{1} << 30;

/// Throws a `Failure` that names the file and the cause.
Binary read_binary(const std::string &path);

/// As `read_binary`, for a file that is already in memory.
Binary parse_binary(const std::string &path, std::string bytes);

} // namespace lfcpa::cli
