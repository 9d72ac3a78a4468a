#include "elf/resolve.h"

#include "elf/wraps.h"
#include "ir/aliases.h"
#include "ir/emit.h"
#include "ir/link.h"
#include "messages/text.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

/// No symbol can hold it.
constexpr char kMark = '\0';

/// A link name, and an offset into what it names.
using Target = std::pair<std::string, int64_t>;

struct Meaning {
  std::set<Target> targets;
  /// Why there are several, for the user.
  std::string doubt;

  void add(const Meaning &other, const std::string &why = {}) {
    targets.insert(other.targets.begin(), other.targets.end());
    if (doubt.empty())
      doubt = why.empty() ? other.doubt : why;
  }
};

Meaning just(std::string name) { return {{{std::move(name), 0}}}; }

/// The front end's own cells, which all modules share.
bool is_ours(const Object &object) { return object.symbol.starts_with("lfcpa."); }

bool is_used(const Program &unit, ObjectId id) {
  bool used = std::ranges::any_of(unit.objects, [&](const Object &object) {
    return std::ranges::count(object.initializers, id, &Initializer::target) != 0;
  });
  for (const Function &function : unit.functions)
    each_statement(function, [&](const Statement &statement) {
      used = used || std::ranges::count(statement.operands, id, &Operand::object) != 0;
    });
  return used;
}

const Symbol *default_version(std::span<const Symbol *const> versions) {
  const auto found = std::ranges::find(versions, false, &Symbol::old_version);
  return found == versions.end() ? nullptr : *found;
}

/// What the static linker made of the symbols of one module.
class StaticLink {
public:
  StaticLink(const Module &module, size_t number, const ModuleFacts &facts)
      : module_(module), number_(number), facts_(facts) {}

  const Module &module() const { return module_; }

  std::string name_of(Place definition) const {
    const Object &object = module_.at(definition);
    const std::string name = link_name(object.symbol, number_);
    return object.linkage != Linkage::Comdat && has_rivals(object.symbol)
               ? name + '.' + std::to_string(definition.unit)
               : name;
  }

  /// Every definition is in the file, as after `objcopy --localize-hidden`.
  bool keeps_all_rivals(const std::string &name) const {
    return module_.symbols(name).size() >= module_.definitions(name).size();
  }

  /// Whether the module, with `embed` or without, is where a use of `name` in it ends.
  bool defines(const std::string &name) const {
    const Symbol *exported = default_version(module_.exports(name));
    return !module_.external_definitions(name).empty() ||
           (module_.imports(name).empty() && !(exported && module_.is_copy(*exported)));
  }

  Meaning definition(const std::string &name) const {
    const std::vector<Place> definitions = module_.external_definitions(name);
    if (definitions.empty()) {
      const Symbol *exported = default_version(module_.exports(name));
      return by_address(exported ? exported : default_version(module_.symbols(name)), name);
    }
    Meaning meaning = of(definitions);
    if (meaning.targets.size() > 1)
      meaning.doubt = "several units define " + in_quotes(name) +
                      ", and the file does not say which definition each use got";
    for (const Symbol *symbol : module_.symbols(name))
      if (const std::vector<Place> others = displacing(*symbol, definitions); !others.empty())
        meaning.add(of(others), in_quotes(name) + " has the address of " +
                                    in_quotes(others_name(others)) + ", as after --defsym");
    return meaning;
  }

  /// What an entry of the dynamic symbol table stands for.
  Meaning offered(const Symbol &symbol) const {
    const std::string at = symbol.old_version ? "@" : "@@";
    if (const auto found = module_.external_definitions(symbol.name + at + symbol.version);
        !found.empty())
      return of(found);
    const bool has_versions = symbol.old_version || module_.exports(symbol.name).size() > 1;
    return has_versions && !module_.placed_at(symbol.address).empty()
               ? by_address(&symbol, symbol.name)
               : definition(symbol.name);
  }

private:
  Meaning of(const std::vector<Place> &definitions, int64_t offset = 0) const {
    Meaning meaning;
    for (Place place : definitions)
      meaning.targets.emplace(name_of(place), offset);
    return meaning;
  }

  std::string others_name(const std::vector<Place> &places) const {
    return module_.at(places.front()).name;
  }

  /// The rules of strength cannot have decided: someone changed the symbols after compiling.
  bool has_rivals(const std::string &name) const {
    if (module_.definitions(name).size() < 2)
      return false;
    const std::vector<Place> definitions = module_.external_definitions(name);
    // Each unit that names a global register variable defines it, with unknown contents.
    const auto strong = std::ranges::count_if(definitions, [&](Place place) {
      return module_.at(place).linkage == Linkage::External && module_.at(place).fill != kUnknown;
    });
    const auto symbols = module_.symbols(name);
    const size_t statics = module_.definitions(name).size() - definitions.size();
    const bool weakened =
        strong != 0 && std::ranges::count(symbols, SymbolBinding::Weak, &Symbol::binding) != 0;
    return definitions.size() > 1 && (strong > 1 || weakened || symbols.size() > statics + 1);
  }

  std::vector<Place> external_at(uint64_t address) const {
    std::vector<Place> found;
    for (const Placed &placed : module_.placed_at(address))
      std::ranges::copy_if(placed.places, std::back_inserter(found), [&](Place place) {
        return is_symbol(module_.at(place)) && module_.at(place).symbol == placed.symbol->name;
      });
    return found;
  }

  /// For a symbol that no unit defines: `--defsym`, `PROVIDE`, `.set` and `.symver` make aliases.
  Meaning by_address(const Symbol *symbol, const std::string &name) const {
    Meaning outside = just(link_name(name, number_));
    if (!symbol || symbol->type == SymbolType::ThreadLocal || is_bound(facts_.ranges, name))
      return outside;
    std::vector<Place> found = external_at(symbol->address);
    if (found.empty())
      return outside;
    const Symbol &holder = *module_.placed_at(symbol->address).front().symbol;
    const auto offset = static_cast<int64_t>(symbol->address - holder.address);
    const auto is_called = [&](Place use) { return module_.at(use).kind == ObjectKind::Function; };
    if (holder.function() &&
        (offset != 0 ||
         !(symbol->function() || std::ranges::any_of(module_.declarations(name), is_called))))
      return outside;
    // Functions at one address do the same.
    std::erase_if(found, [&, kept = module_.at(found.front()).symbol](Place place) {
      return holder.function() && module_.at(place).symbol != kept;
    });
    Meaning meaning = of(found, offset);
    // A script's mark, such as the start of all data, can lie at a variable by chance.
    if (!holder.function() && offset == 0 && symbol->type == SymbolType::Untyped)
      meaning.add(outside);
    return meaning;
  }

  /// The other definitions at the address of `symbol`, unless the two are aliases or were folded.
  std::vector<Place> displacing(const Symbol &symbol, const std::vector<Place> &own) const {
    const auto is_weak = [&](Place place) { return module_.at(place).linkage == Linkage::Weak; };
    const auto body = [&](Place place) {
      return Place{place.unit, aliased(module_.units[place.unit], place.object)};
    };
    if (symbol.type == SymbolType::ThreadLocal || module_.at(own.front()).size == 0)
      return {};
    const bool strengthened =
        symbol.binding == SymbolBinding::Strong && std::ranges::all_of(own, is_weak);
    std::vector<Place> others;
    for (const auto &[other, places] : module_.placed_at(symbol.address))
      if (other->name != symbol.name && other->address == symbol.address && other->size != 0 &&
          (strengthened || other->size != symbol.size))
        std::ranges::copy_if(places, std::back_inserter(others), [&](Place place) {
          return is_symbol(module_.at(place)) && !is_weak(place) &&
                 body(place) != body(own.front());
        });
    return others;
  }

  const Module &module_;
  size_t number_;
  const ModuleFacts &facts_;
};

/// A change to one object of a unit.
struct Edit {
  Place place;
  std::string symbol;
  /// Empty if its uses stay its own.
  std::set<Target> targets;
};

ObjectId declare_like(Program &unit, ObjectId model, const std::string &symbol) {
  const Object &like = unit.objects[model];
  const std::string plain = plain_name(symbol);
  return unit.objects.add({.kind = like.kind,
                           .name = plain == plain_name(like.symbol) ? like.name : plain,
                           .symbol = symbol,
                           .position = like.position,
                           .type = like.type,
                           .size = like.size,
                           .alignment = like.alignment,
                           .linkage = Linkage::External,
                           .defined = false,
                           .exported = true,
                           .many = like.many,
                           .fill = kUnknown});
}

void apply_edits(const std::vector<Edit> &edits, Module &module) {
  std::vector<Bindings> bindings(module.units.size());
  for (const auto &[place, symbol, targets] : edits) {
    Object &object = module.at(place);
    if (!object.defined && plain_name(symbol) != object.symbol)
      object.name = plain_name(symbol);
    // A question by name must find the variable that took its place.
    if (object.defined && object.kind == ObjectKind::Global && !targets.empty() &&
        !targets.contains({symbol, 0}))
      object.name += " (preempted)";
    object.symbol = symbol;
    for (const auto &[name, offset] : targets) {
      const ObjectId id = name == symbol
                              ? place.object
                              : declare_like(module.units[place.unit], place.object, name);
      bindings[place.unit][place.object].push_back({id, Offsets::at(offset)});
    }
  }
  for (size_t unit = 0; unit < bindings.size(); ++unit)
    rebind(module.units[unit], bindings[unit]);
}

class Resolver {
public:
  Resolver(const std::deque<Module> &modules, const std::vector<ModuleFacts> &facts)
      : facts_(facts), meanings_(modules.size()) {
    for (size_t number = 0; number < modules.size(); ++number)
      links_.emplace_back(modules[number], number, facts[number]);
  }

  Resolution result;

  std::vector<Edit> edits_of(size_t number) {
    const Module &module = links_[number].module();
    std::vector<Edit> edits;
    for (size_t unit = 0; unit < module.units.size(); ++unit)
      for (ObjectId id : module.units[unit].objects.ids())
        if (const Object &object = module.at({unit, id}); is_symbol(object) && !is_ours(object))
          edits.push_back(edit(number, {unit, id}));
    return edits;
  }

  void find_outside_uses(size_t number) {
    const StaticLink &link = links_[number];
    const Module &module = link.module();
    for (const Symbol &symbol : module.image().dynamic_symbols) {
      // What the program offers in place of a library's definition is only for that library.
      if (symbol.defined && number == 0 && !is_offered_by_library(symbol.name))
        note(link.offered(symbol), result.exported);
      // As where assembly asks for an old version under another name.
      if (!symbol.defined &&
          (module.declarations(symbol.name).empty() && module.definitions(symbol.name).empty() &&
           module.declarations(std::string(kRealPrefix) + symbol.name).empty()))
        note(provider(symbol), result.exported);
    }
    find_assembly_uses(number);
    // The start-up files use `main` as a unit would.
    if (number == 0)
      for (const Target &target : use(0, "main", std::nullopt).targets)
        if (plain_name(target.first) != "main" || target.first != first_main())
          result.exported.insert(target.first);
    for (const std::string &name : facts_[number].replaced)
      note(link.definition(name), result.replaceable);
  }

private:
  static void note(const Meaning &meaning, std::set<std::string> &names) {
    for (const Target &target : meaning.targets)
      names.insert(target.first);
  }

  static bool is_task_pointer(const Module &module, const std::string &name) {
    return std::ranges::any_of(module.definitions(name), [&](Place place) {
      return module.marks[place.unit].task_pointers.contains(place.object);
    });
  }

  void find_assembly_uses(size_t number) {
    const Module &module = links_[number].module();
    std::set<std::string> words;
    for (const Marks &marks : module.marks)
      words.insert(marks.assembly.begin(), marks.assembly.end());
    for (const std::string &word : words)
      if (!is_task_pointer(module, word))
        note(use(number, word, std::nullopt), result.exported);
    // `.symver former, f@V1` has the word `f`, and can mean any version of it.
    for (size_t unit = 0; unit < module.units.size(); ++unit)
      for (ObjectId id : module.units[unit].objects.ids()) {
        const Object &object = module.at({unit, id});
        if (const size_t at = object.symbol.find('@'); object.defined && at != std::string::npos &&
                                                       words.contains(object.symbol.substr(0, at)))
          result.exported.insert(links_[number].name_of({unit, id}));
      }
  }

  /// The one that `prepare` starts the program with.
  std::string first_main() const {
    const std::vector<Place> mains = links_[0].module().external_definitions("main");
    return mains.empty() ? "" : links_[0].name_of(mains.front());
  }

  bool is_offered_by_library(const std::string &name) const {
    return std::any_of(links_.begin() + 1, links_.end(), [&](const StaticLink &link) {
      return !link.module().exports(name).empty();
    });
  }

  /// The dynamic linker takes the first definition that fits, even a weak one.
  Meaning provider(const Symbol &wanted, bool is_copy = false) {
    for (const StaticLink &link : links_) {
      Meaning meaning;
      for (const Symbol *symbol : link.module().exports(wanted.name)) {
        if (link.module().is_copy(*symbol) || !(wanted.version.empty() || symbol->version.empty() ||
                                                wanted.version == symbol->version))
          continue;
        meaning.add(link.offered(*symbol));
        if (is_copy && !is_preemptible(link.module(), *symbol))
          note(meaning, result.duplicated);
      }
      if (meaning.targets.size() > 1 && meaning.doubt.empty())
        meaning.doubt = "a use of " + in_quotes(wanted.name) + " asks for none of its versions";
      if (!meaning.targets.empty())
        return meaning;
    }
    return just(wanted.name);
  }

  /// A library's own uses can get another module's definition only through a relocation.
  static bool is_preemptible(const Module &module, const Symbol &symbol) {
    return module.binary.kind == BinaryKind::SharedLibrary && symbol.relocated &&
           !symbol.is_protected && !module.image().dynamic.symbolic;
  }

  /// What `name` means in a module, `--wrap` apart.
  const Meaning &lookup(size_t number, const std::string &name) {
    const auto [entry, fresh] = meanings_[number].try_emplace(name);
    Meaning &meaning = entry->second;
    if (!fresh)
      return meaning;
    const StaticLink &link = links_[number];
    const Symbol *exported = default_version(link.module().exports(name));
    if (exported && (is_preemptible(link.module(), *exported) || link.module().is_copy(*exported)))
      return meaning = provider(*exported, link.module().is_copy(*exported));
    if (link.defines(name))
      meaning = link.definition(name);
    for (const Symbol *import : link.module().imports(name))
      meaning.add(provider(*import),
                  meaning.targets.empty() ? "" : in_quotes(name) + " is both defined and imported");
    return meaning;
  }

  /// `own` is the definition in the unit that has the use.
  Meaning use(size_t number, const std::string &name, std::optional<Place> own) {
    const StaticLink &link = links_[number];
    const Module &module = link.module();
    if (is_unwrapped(module, name))
      return lookup(number, name.substr(kRealPrefix.size()));
    const Wrapped wrapped = is_wrapped(module, name, own.has_value());
    Meaning meaning;
    if (wrapped != Wrapped::Yes)
      meaning = lookup(number, name);
    if (own) {
      const Meaning itself = just(link.name_of(*own));
      if (itself.targets.begin()->first != link_name(name, number) && link.keeps_all_rivals(name))
        meaning = itself;
      else if (module.marks[own->unit].bound_early.contains(own->object))
        meaning.add(itself, "the compiler may have bound uses of " + in_quotes(name) +
                                " that the dynamic linker would give to another definition");
    }
    if (wrapped != Wrapped::No)
      meaning.add(lookup(number, std::string(kWrapPrefix) + name),
                  wrapped == Wrapped::Yes ? ""
                                          : "the file does not say which uses of " +
                                                in_quotes(name) + " were linked with --wrap");
    return meaning;
  }

  Edit edit(size_t number, Place place) {
    const StaticLink &link = links_[number];
    const Object &object = link.module().at(place);
    const bool own = object.defined && !is_inline_body(object);
    Meaning meaning = use(number, object.symbol, own ? std::optional(place) : std::nullopt);
    Edit edit{place, own ? link.name_of(place) : link_name(object.symbol, number)};
    const auto &[first, offset] = *meaning.targets.begin();
    if (meaning.targets.size() == 1 && offset == 0 &&
        (own ? first == edit.symbol : !object.defined || plain_name(first) == object.symbol)) {
      edit.symbol = first;
      return edit;
    }
    if (is_inline_body(object))
      meaning.targets.emplace(edit.symbol, 0);
    if (meaning.targets.size() > 1 && !meaning.doubt.empty() &&
        is_used(link.module().units[place.unit], place.object))
      result.notes.insert(meaning.doubt + "; the answers allow for each");
    edit.targets = std::move(meaning.targets);
    return edit;
  }

  const std::vector<ModuleFacts> &facts_;
  std::vector<StaticLink> links_;
  std::vector<std::unordered_map<std::string, Meaning>> meanings_;
};

} // namespace

Resolution resolve(std::deque<Module> &modules, const std::vector<ModuleFacts> &facts) {
  Resolver resolver(modules, facts);
  std::vector<std::vector<Edit>> edits;
  for (size_t number = 0; number < modules.size(); ++number) {
    edits.push_back(resolver.edits_of(number));
    resolver.find_outside_uses(number);
  }
  for (size_t number = 0; number < modules.size(); ++number)
    apply_edits(edits[number], modules[number]);
  return std::move(resolver.result);
}

std::string link_name(const std::string &symbol, size_t module) {
  return symbol + kMark + std::to_string(module);
}

std::string plain_name(const std::string &name) { return name.substr(0, name.find(kMark)); }

} // namespace lfcpa::cli
