#include "elf/coverage.h"

#include "ir/library.h"
#include "messages/text.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>

namespace lfcpa::cli {
namespace {

using NameSet = std::unordered_set<std::string_view>;

/// The symbols of the units.
struct Embedded {
  NameSet defined;
  /// Defined, and not only weakly.
  NameSet firm;
  NameSet undefined;
  uint64_t start_and_exit_functions = 0;
  /// Link-time optimization makes the weak definition that won a strong one.
  bool trusts_bindings = true;
};

Embedded symbols_of(const std::vector<Program> &units) {
  Embedded embedded;
  for (const Program &unit : units) {
    for (const Object &object : unit.objects) {
      if (object.symbol.empty())
        continue;
      // Without its version, as in `Symbol`.
      const auto name = std::string_view(object.symbol).substr(0, object.symbol.find('@'));
      (object.defined ? embedded.defined : embedded.undefined).insert(name);
      if (object.defined && object.linkage != Linkage::Weak)
        embedded.firm.insert(name);
    }
    for (const Function &function : unit.functions)
      embedded.start_and_exit_functions +=
          (function.constructor >= 0 ? 1 : 0) + (function.destructor >= 0 ? 1 : 0);
  }
  return embedded;
}

/// GCC names what it makes of `f` as `f.part.0`, `f.cold` and so on.
bool is_embedded(const Symbol &symbol, const Embedded &embedded) {
  for (std::string_view name = symbol.name;; name = name.substr(0, name.rfind('.'))) {
    // A strong symbol where the units have a weak one is someone else's definition.
    if (embedded.defined.contains(name))
      return symbol.binding != SymbolBinding::Strong || embedded.firm.contains(name) ||
             !embedded.trusts_bindings;
    if (name.find('.') == std::string_view::npos)
      return false;
  }
}

/// Reserved to the implementation, and no C++ name.
bool is_reserved(std::string_view name) {
  return name.size() > 1 && name[0] == '_' && (name[1] == '_' || (name[1] >= 'A' && name[1] < 'Z'));
}

/// Something of namespace `std`, or its vtable or type information.
bool is_standard_cxx(std::string_view name) {
  const size_t start = name.find_first_not_of("NKTVI", 2);
  return name.starts_with("_Z") && start != std::string_view::npos && name[start] == 'S';
}

/// From crt1.o and its like or from libc_nonshared.a, or made by the compiler or the linker.
bool is_start_up(std::string_view name) {
  constexpr std::array kNames = {"_start",        "_init",
                                 "_fini",         "_dl_relocate_static_pie",
                                 "call_weak_fn",  "call_gmon_start",
                                 "frame_dummy",   "register_tm_clones",
                                 "atexit",        "deregister_tm_clones",
                                 "at_quick_exit", "pthread_atfork",
                                 "__dso_handle",  "set_fast_math",
                                 "set_precision"};
  return std::ranges::find(kNames, name) != kNames.end() || name.starts_with("_sub_I_") ||
         name.starts_with("_sub_D_");
}

/// A reserved name that the source never uses is a helper that the compiler calls, as for division.
bool is_runtime(const std::string &name, const Embedded &embedded) {
  return is_start_up(name) ||
         (is_reserved(name) && (!embedded.undefined.contains(name) || has_model(name)));
}

bool is_called(const Module &module, const std::string &name) {
  const auto is_function = [&](Place place) {
    return module.at(place).kind == ObjectKind::Function;
  };
  return std::ranges::any_of(module.declarations(name), is_function) ||
         std::ranges::any_of(module.external_definitions(name), is_function);
}

/// Assembly need not give a label a type. It is code of the program's if there is a way to it.
bool is_code(const Module &module, const Image &image, const Symbol &symbol) {
  const Section *section = image.section_of(symbol);
  if (symbol.type != SymbolType::Untyped)
    return symbol.function();
  if (!section || !section->executable || !section->holds(symbol.address) ||
      symbol.name.starts_with('$'))
    return false;
  const uint64_t address = image.code_address(symbol.address);
  return is_called(module, symbol.name) || !module.exports(symbol.name).empty() ||
         address == image.entry || address == image.dynamic.init || address == image.dynamic.fini;
}

/// Whether it is a variable with an initialiser, which can hold any address.
bool is_data(const Module &module, const Image &image, const Symbol &symbol,
             const Evidence &evidence) {
  const Section *section = image.section_of(symbol);
  if (!section || !section->initialized || module.is_copy(symbol) ||
      (symbol.type != SymbolType::ThreadLocal && !module.placed_at(symbol.address).empty()))
    return false;
  // A linker script's marks have no type either. Their names start with an underscore.
  return symbol.type != SymbolType::Untyped ||
         (section->holds(symbol.address) && !symbol.name.starts_with('_') &&
          !evidence.bounds.contains(symbol.name));
}

void count_symbols(const Module &module, const Image &image, const Embedded &embedded,
                   const Evidence &evidence, Coverage &coverage) {
  const bool own_start = module.binary.kind == BinaryKind::Executable && !has_usual_start(module);
  // Aliases are one function, which is embedded if any of its names is.
  struct Body {
    const Symbol *symbol = nullptr;
    bool embedded = false;
  };
  std::map<std::pair<uint32_t, uint64_t>, Body> bodies;
  for (const Symbol &symbol : image.symbols) {
    if (!symbol.defined)
      continue;
    const bool ours = image.has_ir && is_embedded(symbol, embedded);
    if (!ours && is_runtime(symbol.name, embedded) &&
        !(own_start && image.code_address(symbol.address) == image.entry))
      continue;
    if (is_code(module, image, symbol)) {
      Body &body = bodies[{symbol.section, symbol.address}];
      if (!body.embedded)
        body = {&symbol, ours};
    } else if (!ours && embedded.undefined.contains(symbol.name) &&
               is_data(module, image, symbol, evidence)) {
      coverage.symbols_without.push_back(symbol.name);
    }
  }
  for (const auto &[place, body] : bodies) {
    ++coverage.functions;
    coverage.code_bytes += body.symbol->size;
    if (!body.embedded) {
      ++coverage.functions_without;
      coverage.code_bytes_without += body.symbol->size;
      coverage.symbols_without.push_back(body.symbol->name);
    }
  }
}

/// The undefined symbols that `roots` and the constructors lead to. The rest may be code that the
/// linker has dropped, along with its imports.
NameSet needed_symbols(const std::vector<Program> &units, const NameSet &roots) {
  using Place = std::pair<const Program *, ObjectId>;
  std::unordered_multimap<std::string_view, Place> definitions;
  std::set<Place> seen;
  std::vector<Place> pending;
  const auto reach = [&](const Program *unit, ObjectId id) {
    if (id && seen.emplace(unit, id).second)
      pending.emplace_back(unit, id);
  };
  for (const Program &unit : units) {
    for (ObjectId id : unit.objects.ids()) {
      const Object &object = unit.objects[id];
      if (object.defined && object.linkage != Linkage::Internal) {
        definitions.emplace(object.symbol, Place(&unit, id));
        if (roots.contains(object.symbol))
          reach(&unit, id);
      }
    }
    for (const Function &function : unit.functions)
      if (function.constructor >= 0 || function.destructor >= 0)
        reach(&unit, function.object);
  }
  NameSet needed;
  while (!pending.empty()) {
    const Program *unit = pending.back().first;
    const Object &object = unit->objects[pending.back().second];
    pending.pop_back();
    reach(unit, object.alias_of);
    for (const Initializer &initializer : object.initializers)
      reach(unit, initializer.target);
    if (object.kind == ObjectKind::Function && object.function)
      for_each_statement(*unit, object.function, [&](Point, const Statement &statement) {
        for (const Operand &operand : statement.operands)
          reach(unit, operand.object());
      });
    if (object.defined || object.alias_of || object.symbol.empty())
      continue;
    const auto [first, last] = definitions.equal_range(object.symbol);
    if (first == last && object.linkage != Linkage::Weak)
      needed.insert(object.symbol);
    for (auto definition = first; definition != last; ++definition)
      reach(definition->second.first, definition->second.second);
  }
  return needed;
}

std::vector<std::string> gaps_in_stripped(const Module &module, const Embedded &embedded) {
  const Image &image = module.image();
  std::vector<std::string> gaps;
  NameSet roots = {"main"};
  NameSet dynamic;
  for (const Symbol &symbol : image.dynamic_symbols) {
    dynamic.insert(symbol.name);
    if (symbol.defined)
      roots.insert(symbol.name);
    // Only the attribute `symver` leaves a trace in the units of which function is an old version.
    const bool ours = symbol.old_version
                          ? !module.definitions(symbol.name + '@' + symbol.version).empty()
                          : is_embedded(symbol, embedded);
    if (symbol.defined && is_code(module, image, symbol) && !ours &&
        !is_runtime(symbol.name, embedded))
      gaps.push_back(symbol.name);
  }
  if (module.binary.kind == BinaryKind::Executable && !embedded.defined.contains("main"))
    gaps.emplace_back("main");
  const auto is_custom = [&](std::optional<uint64_t> address, const char *usual) {
    const Section *section = image.section_named(usual);
    return address && !(section && section->address == *address);
  };
  // crtbegin.o has one of each.
  if (image.start_and_exit_functions > embedded.start_and_exit_functions + 2 ||
      is_custom(image.dynamic.init, ".init") || is_custom(image.dynamic.fini, ".fini"))
    gaps.emplace_back("a constructor or destructor");
  // The compiler expands or replaces calls of the standard libraries, so those need not be
  // imported.
  for (std::string_view name : needed_symbols(module.units, roots))
    if (!dynamic.contains(name) && !has_model(name) && !is_toolchain_name(name))
      gaps.emplace_back(name);
  return gaps;
}

/// What the start-up files and the compiler's helpers are made from, where that is recorded.
bool is_toolchain_file(const Image &image, const std::string &file) {
  constexpr std::array kFiles = {"",           "<artificial>",   "crtstuff.c", "libgcc2.c",
                                 "abi-note.c", "static-reloc.c", "elf-init.c", "crtfastmath.c"};
  return std::ranges::find(kFiles, file) != kFiles.end() || file.ends_with(".o") ||
         file.ends_with(".oS") || file.ends_with(".os") ||
         (file == "init.c" && std::ranges::count(image.files, "abi-note.c") != 0);
}

void sort_and_unique(std::vector<std::string> &names) {
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
}

} // namespace

Coverage &Coverage::operator+=(const Coverage &other) {
  measured = other.measured && (measured || units == 0);
  units += other.units;
  functions += other.functions;
  functions_without += other.functions_without;
  code_bytes += other.code_bytes;
  code_bytes_without += other.code_bytes_without;
  std::ranges::copy(other.symbols_without, std::back_inserter(symbols_without));
  std::ranges::copy(other.files_without, std::back_inserter(files_without));
  return *this;
}

std::string main_file(const Program &unit) {
  return unit.files.empty() ? "" : unit.files.front().path;
}

std::vector<std::string> foreign_files(const Image &image, const std::vector<Program> &units) {
  std::multiset<std::string> embedded;
  for (const Program &unit : units)
    embedded.insert(std::filesystem::path(main_file(unit)).filename());
  std::vector<std::string> files;
  for (const std::string &file : image.files) {
    if (const auto found = embedded.find(file); found != embedded.end())
      embedded.erase(found);
    else if (!is_toolchain_file(image, file))
      files.push_back(file);
  }
  return files;
}

bool is_toolchain_name(std::string_view name) {
  return is_reserved(name) || is_start_up(name) || is_standard_cxx(name);
}

bool has_usual_start(const Module &module) {
  return std::ranges::any_of(
      std::array{"__libc_start_main", "__uClibc_main", "__libc_init"}, [&](const char *name) {
        return !module.imports(name).empty() || !module.symbols(name).empty();
      });
}

Coverage measure_coverage(const Module &module, const Evidence &evidence) {
  Embedded embedded = symbols_of(module.units);
  embedded.trusts_bindings = !module.lto() || !module.linked();
  Coverage coverage{.units = module.units.size()};
  std::vector<std::string> &symbols = coverage.symbols_without;
  for (const Image &image : module.binary.images) {
    const size_t known = symbols.size();
    coverage.measured |= !image.symbols.empty();
    count_symbols(module, image, embedded, evidence, coverage);
    symbols.insert(symbols.end(), evidence.outside.begin(), evidence.outside.end());
    if (!image.has_ir)
      coverage.files_without.push_back(image.name);
    else if (symbols.size() > known || !evidence.files.empty())
      std::ranges::move(foreign_files(image, module.units),
                        std::back_inserter(coverage.files_without));
  }
  if (!coverage.measured && module.linked())
    std::ranges::move(gaps_in_stripped(module, embedded), std::back_inserter(symbols));
  sort_and_unique(symbols);
  std::ranges::sort(coverage.files_without);
  return coverage;
}

std::string describe(const Coverage &coverage) {
  constexpr size_t kNamed = 5;
  const std::string symbols = abridged(coverage.symbols_without, kNamed);
  if (!coverage.measured && coverage.files_without.empty())
    return "part of this stripped program was built without embed, at least: " + symbols;

  const uint64_t without = coverage.code_bytes_without;
  const uint64_t percent = without * 100 / std::max<uint64_t>(coverage.code_bytes, 1);
  std::string text = std::to_string(coverage.functions_without) + " of " +
                     counted(coverage.functions, "function") + " (" +
                     (percent == 0 && without != 0 ? "under 1" : std::to_string(percent)) +
                     "% of the code) built without embed";
  if (!coverage.files_without.empty())
    text += ", in " + std::to_string(coverage.files_without.size()) + " of " +
            counted(coverage.files_without.size() + coverage.units, "unit") + " (" +
            abridged(coverage.files_without, kNamed) + ")";
  return symbols.empty() ? text : text + ": " + symbols;
}

} // namespace lfcpa::cli
