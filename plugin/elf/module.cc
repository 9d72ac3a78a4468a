#include "elf/module.h"

#include "elf/coverage.h"
#include "elf/neighbours.h"
#include "ir/format.h"
#include "messages/failure.h"

#include <algorithm>
#include <filesystem>

namespace lfcpa::cli {
namespace {

template <class T>
std::span<const T> find(const std::unordered_map<std::string, std::vector<T>> &index,
                        const std::string &name) {
  const auto found = index.find(name);
  return found == index.end() ? std::span<const T>() : found->second;
}

uint64_t address_of(const Placed &placed) { return placed.symbol->address; }

[[noreturn]] void refuse_without_units(const Binary &binary, const std::string &path) {
  if (std::ranges::any_of(binary.images, &Image::has_ir))
    refuse(path, "truncated or damaged .lfcpa section: it has no unit");
  std::string message = path + " has no .lfcpa section\ncompile its sources with these flags "
                               "added:\n  -fplugin=liblfcpa.so -fplugin-arg-liblfcpa-embed";
  if (!binary.images.empty() && binary.images.front().symbols.empty())
    message += "\nif they were, stripping has removed it: llvm-strip does, unless it is given "
               "--keep-section=.lfcpa --keep-section=.lfcpa.marks --keep-section=.lfcpa.frames";
  throw Failure(Status::BadInput, message);
}

} // namespace

Module::Module(const std::string &path) : binary(read_binary(path)) {
  if (linked() && is_debug_file(image()))
    refuse(path, "is a separate debug file, which lacks the program's exports and data\n"
                 "name the program itself; its debug file is found by its debug link or build ID");
  if (linked())
    add_debug_file(binary.images.front());
  read_units(path);
  lto_ = std::ranges::any_of(marks, &Marks::lto);
  index_units();
  if (linked())
    index_symbols();
}

void Module::read_units(const std::string &path) {
  for (const Image &each : binary.images) {
    try {
      std::vector<Program> found = lfcpa::read_units(each.ir);
      std::ranges::move(read_marks(each.marks, found), std::back_inserter(marks));
      std::ranges::move(found, std::back_inserter(units));
    } catch (const FormatError &error) {
      refuse(each.name, error.what());
    }
  }
  if (units.empty())
    refuse_without_units(binary, path);
}

void Module::index_units() {
  for (size_t unit = 0; unit < units.size(); ++unit) {
    for (ObjectId id : units[unit].objects.ids()) {
      const Object &object = units[unit].objects[id];
      if (object.symbol.empty())
        continue;
      (object.defined ? definitions_ : declarations_)[object.symbol].push_back({unit, id});
      if (const size_t at = object.symbol.find("@@"); at != std::string::npos && object.defined)
        definitions_[object.symbol.substr(0, at)].push_back({unit, id});
    }
  }
}

void Module::index_symbols() {
  for (const Symbol &symbol : image().dynamic_symbols)
    (symbol.defined ? exports_ : imports_)[symbol.name].push_back(&symbol);
  for (const Symbol &symbol : image().symbols) {
    if (!symbol.defined)
      continue;
    symbols_[symbol.name].push_back(&symbol);
    // The address of a thread-local is an offset into its block.
    if (symbol.type != SymbolType::ThreadLocal)
      if (std::vector<Place> places = places_of(symbol); !places.empty())
        placed_.push_back({&symbol, std::move(places)});
  }
  std::ranges::stable_sort(placed_, {}, address_of);
}

std::vector<Place> Module::places_of(const Symbol &symbol) const {
  // Only the address says which version such a symbol is.
  if (symbol.old_version || exports(symbol.name).size() > 1)
    return {};
  // GCC names what it makes of `f` as `f.part.0`, and a static local `x` as `x.0`.
  std::string name = symbol.name;
  while (definitions(name).empty() && name.find('.') != std::string::npos)
    name.resize(name.rfind('.'));
  if (symbol.binding != SymbolBinding::Local && name == symbol.name)
    return external_definitions(name);
  const std::span<const Place> all = definitions(name);
  std::vector<Place> own;
  if (all.size() > 1)
    std::ranges::copy_if(all, std::back_inserter(own), [&](Place place) {
      return at(place).linkage == Linkage::Internal &&
             std::filesystem::path(main_file(units[place.unit])).filename() == symbol.file;
    });
  return own.empty() ? std::vector(all.begin(), all.end()) : own;
}

std::span<const Place> Module::definitions(const std::string &name) const {
  return find(definitions_, name);
}

std::vector<Place> Module::external_definitions(const std::string &name) const {
  std::vector<Place> found;
  std::ranges::copy_if(definitions(name), std::back_inserter(found), [&](Place place) {
    return at(place).linkage != Linkage::Internal && !is_inline_body(at(place));
  });
  return found;
}

std::span<const Place> Module::declarations(const std::string &name) const {
  return find(declarations_, name);
}

std::span<const Symbol *const> Module::symbols(const std::string &name) const {
  return find(symbols_, name);
}

std::span<const Symbol *const> Module::exports(const std::string &name) const {
  return find(exports_, name);
}

std::span<const Symbol *const> Module::imports(const std::string &name) const {
  return find(imports_, name);
}

bool Module::is_copy(const Symbol &symbol) const {
  const auto copies = [&](const Symbol &other) {
    return other.defined && other.relocated && other.address == symbol.address;
  };
  return binary.kind == BinaryKind::Executable && symbol.type == SymbolType::Variable &&
         external_definitions(symbol.name).empty() &&
         std::ranges::any_of(image().dynamic_symbols, copies);
}

std::span<const Placed> Module::placed_at(uint64_t address) const {
  const auto end = std::ranges::upper_bound(placed_, address, {}, address_of);
  if (end == placed_.begin())
    return {};
  const uint64_t start = address_of(end[-1]);
  const std::span<const Placed> found(std::ranges::lower_bound(placed_, start, {}, address_of),
                                      end);
  const auto holds = [&](const Placed &one) { return address - start < one.symbol->size; };
  return address == start || std::ranges::any_of(found, holds) ? found : std::span<const Placed>();
}

} // namespace lfcpa::cli
