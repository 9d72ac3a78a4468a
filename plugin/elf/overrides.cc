#include "elf/overrides.h"

#include "elf/coverage.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

class OverrideFinder {
public:
  explicit OverrideFinder(const Module &module)
      : module_(module), files_(foreign_files(module.image(), module.units)) {}

  Overrides find() {
    // A unit that left no symbol of its own can only be there to take over one of ours.
    const bool unexplained =
        !files_.empty() && std::ranges::none_of(module_.image().symbols, [&](const Symbol &symbol) {
          return is_foreign_definition(symbol);
        });
    std::set<std::string> names;
    for (const Program &unit : module_.units)
      for (const Object &object : unit.objects)
        if (object.linkage != Linkage::Internal && !object.symbol.empty())
          names.insert(object.symbol);
    std::set<std::string> strong;
    for (const std::string &name : names) {
      const std::vector<Place> definitions = module_.external_definitions(name);
      if (lost(name, definitions) || has_twin(name))
        result_.certain.insert(name);
      else if (may_have_lost(name, definitions))
        result_.possible.insert(name);
      else if (unexplained && !definitions.empty() && !module_.declarations(name).empty())
        strong.insert(name);
    }
    if (result_.certain.empty())
      result_.possible.merge(strong);
    if (!result_.possible.empty())
      result_.files = files_;
    return std::move(result_);
  }

private:
  bool is_foreign_definition(const Symbol &symbol) const {
    return symbol.defined && symbol.size != 0 && module_.placed_at(symbol.address).empty() &&
           module_.definitions(symbol.name).empty() && !is_toolchain_name(symbol.name) &&
           symbol.name.find('.') == std::string::npos && !module_.is_copy(symbol);
  }

  bool any_is(const std::vector<Place> &definitions, Linkage linkage) const {
    return std::ranges::any_of(definitions,
                               [&](Place place) { return module_.at(place).linkage == linkage; });
  }

  /// It is not just another name for something embedded.
  bool stands_alone(const Symbol &symbol) const {
    return std::ranges::all_of(module_.placed_at(symbol.address), [&](const Placed &placed) {
      return placed.symbol->name == symbol.name;
    });
  }

  /// The file has a stronger definition than any unit.
  bool lost(const std::string &name, const std::vector<Place> &definitions) const {
    // Link-time optimization makes the weak definition that won a strong one.
    if (definitions.empty() || any_is(definitions, Linkage::External) ||
        (module_.lto() && files_.empty() && !module_.stripped()))
      return false;
    const bool common = any_is(definitions, Linkage::Common);
    const auto is_stronger = [&](const Symbol *symbol) {
      const Section *section = module_.image().section_of(*symbol);
      return stands_alone(*symbol) &&
             (common ? section && section->initialized : symbol->binding == SymbolBinding::Strong);
    };
    return std::ranges::any_of(module_.stripped() ? module_.exports(name) : module_.symbols(name),
                               is_stronger);
  }

  /// Ours was made local, and other units get a definition without `embed`.
  bool has_twin(const std::string &name) const {
    const auto symbols = module_.symbols(name);
    const size_t ours = module_.definitions(name).size();
    const auto is_rival = [&](const Symbol *symbol) {
      return stands_alone(*symbol) && std::ranges::count(files_, symbol->file) == 0;
    };
    return ours != 0 && symbols.size() > ours &&
           static_cast<size_t>(std::ranges::count_if(symbols, is_rival)) > ours;
  }

  bool may_have_lost(const std::string &name, const std::vector<Place> &definitions) const {
    if (any_is(definitions, Linkage::External) || is_toolchain_name(name))
      return false;
    const bool weak = any_is(definitions, Linkage::Weak);
    if (!module_.stripped())
      return weak && !files_.empty();
    // Anything may have defined a weak symbol that was not left to the dynamic linker.
    const auto is_weak = [&](Place use) { return module_.at(use).linkage == Linkage::Weak; };
    return module_.exports(name).empty() && module_.imports(name).empty() &&
           (weak ||
            (definitions.empty() && std::ranges::any_of(module_.declarations(name), is_weak)));
  }

  const Module &module_;
  const std::vector<std::string> files_;
  Overrides result_;
};

} // namespace

Overrides find_overrides(const Module &module) { return OverrideFinder(module).find(); }

} // namespace lfcpa::cli
