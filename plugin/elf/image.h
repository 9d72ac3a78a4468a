// What the command needs of one ELF file: our sections, its symbols, and what the linker recorded.
//
// libelf hides the class and the byte order. Nothing here looks inside our sections.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct Elf;

namespace lfcpa::cli {

enum class BinaryKind : uint8_t { Executable, SharedLibrary, Object, Archive };

inline bool is_linked(BinaryKind kind) {
  return kind == BinaryKind::Executable || kind == BinaryKind::SharedLibrary;
}

enum class SymbolType : uint8_t { Untyped, Function, Variable, ThreadLocal };
enum class SymbolBinding : uint8_t { Local, Weak, Strong };

struct Symbol {
  /// Without its version.
  std::string name;
  std::string version;
  /// For a local symbol, the source file that the table lists it under.
  std::string file;
  /// Without the bit that marks Thumb code. With `section`, tells aliases from separate functions.
  uint64_t address = 0;
  uint32_t section = 0;
  uint64_t size = 0;
  SymbolType type = SymbolType::Untyped;
  SymbolBinding binding = SymbolBinding::Local;
  bool defined = false;
  /// `f@V1` and not `f@@V2`: only a use that asks for this version gets it.
  bool old_version = false;
  bool is_protected = false;
  /// A relocation names it.
  bool relocated = false;

  bool function() const { return type == SymbolType::Function; }
};

struct Section {
  std::string name;
  uint64_t address = 0;
  uint64_t size = 0;
  /// It is loaded, and holds the program's code or data, not the linker's own tables.
  bool in_program = false;
  bool executable = false;
  /// It takes room in the file, as `.bss` does not.
  bool initialized = false;
  /// Only for a linked file.
  std::string_view bytes;

  bool holds(uint64_t at) const { return in_program && at - address < size; }
};

/// What the dynamic linker is told.
struct Dynamic {
  bool has_interpreter = false;
  /// Linked with `-Bsymbolic`.
  bool symbolic = false;
  std::optional<uint64_t> init;
  std::optional<uint64_t> fini;
  std::string soname;
  std::vector<std::string> needed;
  /// `DT_RPATH` and `DT_RUNPATH`, each followed by a colon.
  std::string search_path;
};

/// One ELF file: the whole input, or a member of an archive.
struct Image {
  /// `a.out`, `libz.a(deflate.o)`.
  std::string name;
  BinaryKind kind = BinaryKind::Object;
  bool has_ir = false;
  std::string ir;
  std::string marks;
  /// Empty if it was stripped.
  std::vector<Symbol> symbols;
  /// What it offers to other files at run time, and what it takes from them.
  std::vector<Symbol> dynamic_symbols;
  /// The files that its symbol table says it was made from, without their folders.
  std::vector<std::string> files;
  /// By `Symbol::section`.
  std::vector<Section> sections;
  /// The entries of its arrays of constructors and destructors.
  uint64_t start_and_exit_functions = 0;
  std::optional<uint64_t> entry;
  Dynamic dynamic;
  /// Linked with `--emit-relocs`, so `relocated` means something in `symbols` too.
  bool keeps_relocations = false;
  /// The `.comment` section, where some linkers sign.
  std::string comment;
  std::string build_id;
  /// The name and CRC-32 of its separate debug file.
  std::string debug_file;
  uint32_t debug_checksum = 0;

  uint64_t word_size = 8;
  bool big_endian = false;
  bool has_thumb_bit = false;
  /// The addresses that the dynamic linker stores, by where it stores them.
  std::map<uint64_t, uint64_t> relocated_words;
  /// Keeps `Section::bytes` valid.
  std::shared_ptr<Elf> elf;

  /// Null for a symbol that is undefined or absolute.
  const Section *section_of(const Symbol &symbol) const;
  const Section *section_at(uint64_t address) const;
  const Section *section_named(std::string_view wanted) const;
  /// The pointer-sized word at `address`, once the file is loaded at its own addresses.
  uint64_t word_at(const Section &section, uint64_t address) const;
  /// Where the code starts that a pointer to a function leads to.
  uint64_t code_address(uint64_t pointer) const {
    return has_thumb_bit ? pointer & ~uint64_t{1} : pointer;
  }
};

/// The most IR that one input may hold.
constexpr uint64_t kMaxIrBytes = uint64_t{1} << 30;

/// `room` is how much IR the input may still hold. Throws a `Failure` that names the cause.
Image read_image(const std::shared_ptr<Elf> &elf, const std::string &name, uint64_t &room);

/// Whether the file has a `.lfcpa` section. It reads nothing else.
bool has_ir_section(Elf *elf, const std::string &name);

/// Throws the `Failure` for a file that cannot be read.
[[noreturn]] void refuse(const std::string &name, const std::string &cause);

/// Throws that for the last error of libelf.
[[noreturn]] void refuse_damaged(const std::string &name);

/// Passes on what a libelf call returned, unless that is its sign of failure.
template <class T>
T *checked(T *result, const std::string &name) {
  if (result == nullptr)
    refuse_damaged(name);
  return result;
}

} // namespace lfcpa::cli
