// One input with its units, and where the linker put what they define.
#pragma once

#include "elf/binary.h"
#include "ir/marks.h"

#include <span>
#include <unordered_map>

namespace lfcpa::cli {

/// An object of one of a module's units.
struct Place {
  size_t unit = 0;
  ObjectId object;
  auto operator<=>(const Place &) const = default;
};

/// A symbol of the linked file, and the definitions that it may be. Names of statics can repeat.
struct Placed {
  const Symbol *symbol = nullptr;
  std::vector<Place> places;
};

/// The program, or a shared library that is analysed with it. Its indices hold the names that the
/// units had when they were read.
class Module {
public:
  /// Throws a `Failure` if the file cannot be read, or has no unit.
  explicit Module(const std::string &path);
  Module(const Module &) = delete;
  Module &operator=(const Module &) = delete;

  Binary binary;
  std::vector<Program> units;
  /// One for each unit.
  std::vector<Marks> marks;

  bool linked() const { return is_linked(binary.kind); }
  /// The rest of this class is for a linked file, which has one image.
  const Image &image() const { return binary.images.front(); }
  bool stripped() const { return image().symbols.empty(); }
  /// Link-time optimization has renamed, hidden or removed symbols.
  bool lto() const { return lto_; }

  Object &at(Place place) { return units[place.unit].objects[place.object]; }
  const Object &at(Place place) const { return units[place.unit].objects[place.object]; }

  /// The units' definitions of a symbol, static ones too. `f@@V2` is also one of `f`.
  std::span<const Place> definitions(const std::string &name) const;
  /// Those that other units can use.
  std::vector<Place> external_definitions(const std::string &name) const;
  /// The units' uses of a symbol that they do not define themselves.
  std::span<const Place> declarations(const std::string &name) const;

  /// What the symbol table defines under a name, and what the dynamic one exports and imports.
  std::span<const Symbol *const> symbols(const std::string &name) const;
  std::span<const Symbol *const> exports(const std::string &name) const;
  std::span<const Symbol *const> imports(const std::string &name) const;

  /// Whether it is the program's copy of a shared library's variable, or another name for that.
  bool is_copy(const Symbol &symbol) const;

  /// By address.
  const std::vector<Placed> &placed() const { return placed_; }
  /// The embedded function or variable that holds `address`, under each of its symbols.
  std::span<const Placed> placed_at(uint64_t address) const;

private:
  template <class T>
  using ByName = std::unordered_map<std::string, std::vector<T>>;

  void read_units(const std::string &path);
  void index_units();
  void index_symbols();
  std::vector<Place> places_of(const Symbol &symbol) const;

  bool lto_ = false;
  ByName<Place> definitions_;
  ByName<Place> declarations_;
  ByName<const Symbol *> symbols_;
  ByName<const Symbol *> exports_;
  ByName<const Symbol *> imports_;
  std::vector<Placed> placed_;
};

/// Whether a definition is only the inline body of a function whose real one is elsewhere.
inline bool is_inline_body(const Object &object) {
  return object.defined && object.linkage == Linkage::Comdat && !object.exported;
}

} // namespace lfcpa::cli
