#include "elf/load.h"

#include "messages/failure.h"
#include "messages/progress.h"
#include "messages/text.h"
#include "ir/format.h"
#include "ir/link.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace lfcpa::cli {
namespace {

using SymbolSet = std::unordered_set<std::string>;

std::vector<Program> units_of(const Binary &binary, const std::string &path) {
  std::vector<Program> units;
  for (const Image &image : binary.images) {
    try {
      if (image.has_ir)
        std::ranges::move(read_units(image.ir), std::back_inserter(units));
    } catch (const FormatError &error) {
      throw Failure(Status::BadInput, image.name + ": " + error.what());
    }
  }
  if (!units.empty())
    return units;
  if (std::ranges::any_of(binary.images, &Image::has_ir))
    throw Failure(Status::BadInput, path + ": truncated or damaged .lfcpa section: it has no unit");
  throw Failure(Status::BadInput,
                path + " has no .lfcpa section\ncompile its sources with these flags added:\n"
                       "  -fplugin=liblfcpa.so -fplugin-arg-liblfcpa-embed");
}

/// Does what `ld --wrap=f` did: a use of `f` in another unit is one of `__wrap_f`, and a use of
/// `__real_f` is one of `f`.
void apply_wraps(const Binary &binary, std::vector<Program> &units) {
  const std::string wrap = "__wrap_";
  const std::string real = "__real_";
  SymbolSet wrapped;
  const auto note = [&](const std::string &symbol, bool defined) {
    if (defined && symbol.starts_with(wrap))
      wrapped.insert(symbol.substr(wrap.size()));
  };
  for (const Symbol &symbol : binary.images.front().symbols)
    note(symbol.name, symbol.defined);
  for (const Program &unit : units)
    for (const Object &object : unit.objects)
      note(object.symbol, object.defined);
  if (wrapped.empty())
    return;
  for (Program &unit : units) {
    for (Object &object : unit.objects) {
      if (!object.defined && wrapped.contains(object.symbol))
        object.name = object.symbol = wrap + object.symbol;
      else if (!object.defined && object.symbol.starts_with(real))
        object.name = object.symbol = object.symbol.substr(real.size());
    }
  }
}

/// The program, or a shared library that is analysed with it.
struct Module {
  Binary binary;
  std::vector<Program> units;
  /// What its dynamic symbol table defines, and whether strongly.
  std::unordered_map<std::string, bool> exports;
};

Module read_module(const std::string &path, Coverage &coverage) {
  Module module{read_binary(path)};
  module.units = units_of(module.binary, path);
  if (is_linked(module.binary.kind))
    apply_wraps(module.binary, module.units);
  coverage += measure_coverage(module.binary, module.units);
  for (const Symbol &symbol : module.binary.images.front().dynamic_symbols)
    if (symbol.defined)
      module.exports[symbol.name] = symbol.strong;
  return module;
}

/// `link` knows one namespace, so a module's own symbols go through it with this and its number.
constexpr char kModuleMark = '\0';

/// Makes the static linker's rules give what the dynamic linker does: a symbol that a module does
/// not export is its own, and of the others the first definition wins, even a weak one.
void bind_dynamically(Module &module, size_t number) {
  SymbolSet own;
  for (const Program &unit : module.units)
    for (const Object &object : unit.objects)
      if (object.defined && object.linkage != Linkage::Internal &&
          !module.exports.contains(object.symbol) && (number != 0 || object.symbol != "main"))
        own.insert(object.symbol);
  for (Program &unit : module.units) {
    for (Object &object : unit.objects) {
      const auto exported = module.exports.find(object.symbol);
      if (own.contains(object.symbol))
        object.symbol += kModuleMark + std::to_string(number);
      else if (object.defined && object.linkage == Linkage::Weak &&
               exported != module.exports.end() && !exported->second)
        object.linkage = Linkage::External;
    }
  }
}

void link_modules(std::vector<Module> &modules, const LinkOptions &options, Loaded &loaded) {
  std::vector<Program> units;
  for (size_t number = 0; number < modules.size(); ++number) {
    if (modules.size() > 1)
      bind_dynamically(modules[number], number);
    for (Program &unit : modules[number].units) {
      loaded.units.add(main_file(unit));
      units.push_back(std::move(unit));
    }
  }
  Table<ObjectId, size_t> unit_of;
  loaded.program = link(std::move(units), options, &unit_of);
  for (size_t unit : unit_of)
    loaded.unit_of.add(UnitId(unit));
  for (Object &object : loaded.program.objects)
    object.symbol.resize(std::min(object.symbol.find(kModuleMark), object.symbol.size()));
}

void export_anchored(const Image &image, Program &program) {
  SymbolSet anchored;
  for (const Symbol &symbol : image.symbols)
    if (symbol.anchored)
      anchored.insert(symbol.name);
  for (Object &object : program.objects)
    if (object.defined && anchored.contains(object.symbol))
      object.exported = true;
}

} // namespace

Loaded load(const Input &input) {
  const Progress progress("reading the program");
  Loaded loaded;
  std::vector<Module> modules;
  modules.push_back(read_module(input.path, loaded.coverage));
  const bool linked = is_linked(modules.front().binary.kind);
  for (const std::string &path : input.libraries) {
    modules.push_back(read_module(path, loaded.coverage));
    if (!linked || modules.back().binary.kind != BinaryKind::SharedLibrary)
      throw Failure(Status::Usage,
                    "--with adds a shared library to a linked program, but " +
                        (linked ? path + " is none" : input.path + " is not linked"));
  }
  LinkOptions options;
  if (input.closed || (linked && loaded.coverage.complete()))
    options.exported = [&](const std::string &symbol) {
      // A program exports its copy of a library's variable only for that library.
      const auto exports = [&](const Module &module) { return module.exports.contains(symbol); };
      return exports(modules.front()) && std::none_of(modules.begin() + 1, modules.end(), exports);
    };
  try {
    link_modules(modules, options, loaded);
  } catch (const LinkError &error) {
    throw Failure(Status::BadInput, input.path + ": " + error.what());
  }
  if (linked)
    for (const Module &module : modules)
      export_anchored(module.binary.images.front(), loaded.program);
  return loaded;
}

} // namespace lfcpa::cli
