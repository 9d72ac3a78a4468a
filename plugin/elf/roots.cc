#include "elf/roots.h"

#include "ir/interrupts.h"

#include <algorithm>
#include <fmt/format.h>

namespace lfcpa::cli {
namespace {

bool starts_with_any(std::string_view name, std::initializer_list<const char *> prefixes) {
  return std::ranges::any_of(prefixes, [&](const char *start) { return name.starts_with(start); });
}

bool is_ordinary_data(const Section &section) {
  return starts_with_any(
      section.name, {".data", ".rodata", ".tdata", ".sdata", ".srodata", ".ldata", ".lrodata"});
}

/// The compiler and the linker fill these with addresses, on behalf of code that we see.
bool is_toolchain_data(const Section &section) {
  return starts_with_any(section.name, {".got", ".plt", ".toc", ".opd", ".eh_frame", ".sframe",
                                        ".gcc_except_table", ".ARM.ex", ".interp", ".probes",
                                        "__patchable_function_entries", "__mcount_loc"});
}

class RootFinder {
public:
  explicit RootFinder(const Module &module) : module_(module), image_(module.image()) {
    for (const Symbol &symbol : image_.symbols) {
      // `$d` and its like only say where ARM's code and data take turns.
      if (!symbol.defined || symbol.type == SymbolType::ThreadLocal || symbol.name.starts_with('$'))
        continue;
      const Symbol *&known = by_address_[symbol.address];
      if (!known ||
          std::pair(symbol.function(), symbol.size) > std::pair(known->function(), known->size))
        known = &symbol;
    }
  }

  Roots find(const std::vector<Bounded> &ranges) {
    roots_.entry = functions_at(image_.entry);
    roots_.constructors = functions_at(image_.dynamic.init);
    roots_.destructors = functions_at(image_.dynamic.fini);
    find_own_sections();
    for (const Section &section : image_.sections)
      if (section.in_program && section.initialized && !is_toolchain_data(section))
        scan_section(section);
    for (const Bounded &range : ranges)
      if (range.entries.empty())
        scan(range.begin, range.end, false);
    for (const Symbol &symbol : image_.symbols)
      scan_label(symbol, ranges);
    return std::move(roots_);
  }

private:
  std::vector<Place> functions_at(std::optional<uint64_t> address) const {
    std::vector<Place> found;
    if (address)
      for (const auto &[symbol, places] : module_.placed_at(*address))
        if (symbol->function() && symbol->address == *address)
          found.insert(found.end(), places.begin(), places.end());
    return found;
  }

  void find_own_sections() {
    for (const auto &[symbol, places] : module_.placed()) {
      const Section *section = image_.section_of(*symbol);
      if (!symbol->function() && section && section->initialized && !is_ordinary_data(*section))
        for (Place place : places)
          roots_.in_own_section.emplace(place, section->name);
    }
  }

  /// Whether the word is neither part of something embedded, nor a constant within a function.
  bool is_loose(uint64_t address) const {
    auto before = by_address_.upper_bound(address);
    const Symbol *last = before == by_address_.begin() ? nullptr : (--before)->second;
    return module_.placed_at(address).empty() &&
           !(last && last->function() && address - last->address < last->size);
  }

  bool is_code(uint64_t pointer) const {
    const Section *section = image_.section_at(pointer);
    return section && section->executable;
  }

  bool is_entry(uint64_t pointer) const {
    return pointer != 0 && image_.code_address(pointer) == image_.entry;
  }

  uint64_t aligned(uint64_t address) const { return address + -address % image_.word_size; }

  template <class Visit>
  void each_word(const Section &section, uint64_t begin, uint64_t end, Visit visit) const {
    const uint64_t size = std::min<uint64_t>(end - section.address, section.bytes.size());
    // Assembly need not align its tables.
    for (const uint64_t first : std::set{begin, aligned(begin)})
      for (uint64_t offset = first - section.address;
           offset < size && image_.word_size <= size - offset; offset += image_.word_size)
        visit(section.address + offset, image_.word_at(section, section.address + offset));
  }

  void follow_to_outside(uint64_t code, bool vector, bool is_called) {
    const auto found = by_address_.find(code);
    const Symbol *symbol = found == by_address_.end() ? nullptr : found->second;
    roots_.has_outside_handler |= vector && code != image_.entry;
    // Functions with a symbol are counted anyway, and most of those that start a program are no
    // gap.
    if (vector || (is_called && !(symbol && symbol->function())))
      roots_.outside_code.insert(symbol ? symbol->name : fmt::format("code at {:#x}", code));
  }

  void scan(uint64_t begin, uint64_t end, bool vector) {
    const Section *section = image_.section_at(begin);
    if (!section || module_.stripped())
      return;
    // Without local symbols, the start-up files' own constructors would have no name.
    const bool is_called = is_start_up_section(section->name) && !image_.files.empty() &&
                           !module_.symbols("frame_dummy").empty();
    each_word(*section, begin, end, [&](uint64_t address, uint64_t pointer) {
      if (pointer == 0 || !is_loose(address))
        return;
      const uint64_t code = image_.code_address(pointer);
      const std::vector<Place> functions = functions_at(code);
      for (Place place : functions)
        if (!is_start_up_section(section->name) || !runs_at_start_or_exit(place))
          (vector && !is_entry(pointer) ? roots_.handlers : roots_.exported).insert(place);
      const std::span<const Placed> targets = module_.placed_at(pointer);
      for (const auto &[symbol, places] : targets)
        if (!symbol->function())
          roots_.exported.insert(places.begin(), places.end());
      if (targets.empty() && is_code(pointer))
        follow_to_outside(code, vector, is_called);
    });
  }

  bool runs_at_start_or_exit(Place place) const {
    const FunctionId id = module_.at(place).function;
    if (!id)
      return false;
    const Function &function = module_.units[place.unit].functions[id];
    return function.constructor >= 0 || function.destructor >= 0;
  }

  /// A table of vectors within `.text` shows by the entry point in it, with code on either side.
  void scan_around_entry(const Section &section) {
    const uint64_t word = image_.word_size;
    const auto is_vector = [&](uint64_t address) {
      const uint64_t pointer = image_.word_at(section, address);
      return address - section.address < section.bytes.size() && is_loose(address) &&
             (pointer == 0 || is_code(pointer));
    };
    uint64_t end = 0;
    each_word(section, section.address, section.address + section.size,
              [&](uint64_t address, uint64_t pointer) {
                if (!is_entry(pointer) || address < end || !is_loose(address))
                  return;
                uint64_t begin = address;
                while (is_vector(begin - word))
                  begin -= word;
                for (end = address + word; is_vector(end);)
                  end += word;
                scan(begin, end, true);
              });
  }

  /// Ordinary sections also hold the compiler's nameless constants, whose uses we see.
  void scan_section(const Section &section) {
    const bool vectors = has_vector_name(section.name);
    if (module_.stripped()) {
      roots_.has_outside_handler |= vectors;
      return;
    }
    if (vectors || !(section.executable || is_ordinary_data(section)))
      scan(section.address, section.address + section.size, vectors);
    if (image_.kind == BinaryKind::Executable && !image_.dynamic.has_interpreter)
      scan_around_entry(section);
  }

  /// Data under a symbol that no unit defines: a vector table by its name, or what a unit reads.
  void scan_label(const Symbol &symbol, const std::vector<Bounded> &ranges) {
    const Section *section = image_.section_of(symbol);
    if (!section || symbol.function() || symbol.type == SymbolType::ThreadLocal ||
        is_toolchain_data(*section))
      return;
    const bool vectors = is_vector_table_name(symbol.name);
    if (!vectors && (symbol.type != SymbolType::Untyped ||
                     module_.declarations(symbol.name).empty() || is_bound(ranges, symbol.name)))
      return;
    const auto next = by_address_.upper_bound(symbol.address);
    const uint64_t end = next == by_address_.end() ? section->address + section->size : next->first;
    if (section->holds(symbol.address))
      scan(symbol.address, symbol.size != 0 ? symbol.address + symbol.size : end, vectors);
  }

  const Module &module_;
  const Image &image_;
  /// The symbol that says most about each address.
  std::map<uint64_t, const Symbol *> by_address_;
  Roots roots_;
};

} // namespace

Roots find_roots(const Module &module, const std::vector<Bounded> &ranges) {
  return RootFinder(module).find(ranges);
}

} // namespace lfcpa::cli
