#include "elf/load.h"

#include "elf/neighbours.h"
#include "elf/overrides.h"
#include "elf/resolve.h"
#include "elf/roots.h"
#include "ir/emit.h"
#include "ir/interrupts.h"
#include "ir/link.h"
#include "ir/tables.h"
#include "messages/failure.h"
#include "messages/progress.h"
#include "messages/tell.h"
#include "messages/text.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

constexpr size_t kNamedInNote = 5;
/// One more than the last priority that GCC gives a constructor.
constexpr int32_t kPriorities = 65536;

/// The ids that a module's objects have in the linked program, by unit.
using Kept = std::span<const Table<ObjectId, ObjectId>>;

template <class Places>
std::vector<ObjectId> ids_of(const Places &places, Kept kept) {
  std::vector<ObjectId> ids;
  for (Place place : places)
    if (const ObjectId id = kept[place.unit][place.object])
      ids.push_back(id);
  return ids;
}

/// `-init` runs before all constructors, and `-fini` after all destructors.
void give_priority(Module &module, const std::vector<Place> &places, int32_t Function::*priority,
                   Roots &roots) {
  for (Place place : places) {
    const FunctionId id = module.at(place).function;
    if (id && module.units[place.unit].functions[id].*priority < 0)
      module.units[place.unit].functions[id].*priority = 0;
    else
      roots.exported.insert(place);
  }
}

/// Libraries start before the program and end after it, and among themselves in any order.
void order_constructors(std::deque<Module> &modules) {
  for (Module &module : modules)
    for (Program &unit : module.units)
      for (Function &function : unit.functions)
        for (int32_t *priority : {&function.constructor, &function.destructor}) {
          if (*priority >= 0 && &module == &modules.front())
            *priority = std::min(*priority, kPriorities) + kPriorities;
          else if (*priority >= 0 && modules.size() > 2)
            *priority = 0;
        }
}

bool holds(const Object &table, const std::vector<ObjectId> &functions) {
  return std::ranges::find_first_of(table.initializers, functions, {}, &Initializer::target) !=
         table.initializers.end();
}

ObjectId add_padding(Program &program, uint64_t size) {
  return program.objects.add({.name = "(padding)",
                              .size = static_cast<int64_t>(std::min<uint64_t>(size, kEndless)),
                              .artificial = true,
                              .fill = kNull});
}

class Loader {
public:
  explicit Loader(const Input &input) : input_(input) {}

  Loaded load() {
    read_modules();
    const bool linked = modules_.front().linked();
    for (Module &module : modules_) {
      for (size_t unit = 0; unit < module.units.size(); ++unit)
        expose_to_assembly(module.units[unit], module.marks[unit]);
      examine(module);
    }
    if (linked) {
      note_libraries();
      resolution_ = resolve(modules_, facts_);
      loaded_.notes.insert(loaded_.notes.end(), resolution_.notes.begin(), resolution_.notes.end());
    } else {
      for (const Marks &marks : modules_.front().marks)
        resolution_.exported.insert(marks.assembly.begin(), marks.assembly.end());
    }
    if (modules_.size() > 1)
      order_constructors(modules_);
    link_modules(input_.closed || (linked && loaded_.coverage.complete() && !in_doubt_));
    complete_program();
    return std::move(loaded_);
  }

private:
  void read_modules() {
    const bool linked = modules_.emplace_back(input_.path).linked();
    for (const std::string &path : input_.libraries)
      if (modules_.emplace_back(path).binary.kind != BinaryKind::SharedLibrary || !linked)
        throw Failure(Status::Usage,
                      "--with adds a shared library to a linked program, but " +
                          (linked ? path + " is none" : input_.path + " is not linked"));
  }

  /// For what the file cannot tell, and `--closed` rules out.
  void doubt(const Module &module, const std::string &what) {
    if (input_.closed)
      return;
    in_doubt_ = true;
    loaded_.notes.push_back(module.image().name + " does not say " + what +
                            "\nthe answers allow for that; --closed assumes otherwise");
  }

  void examine(Module &module) {
    ModuleFacts &facts = facts_.emplace_back();
    Roots &roots = roots_.emplace_back();
    if (!module.linked()) {
      loaded_.coverage += measure_coverage(module, {});
      return;
    }
    facts.ranges = find_bounded(module);
    roots = find_roots(module, facts.ranges);
    give_priority(module, roots.constructors, &Function::constructor, roots);
    give_priority(module, roots.destructors, &Function::destructor, roots);
    const Overrides overrides = find_overrides(module);
    Evidence evidence{.outside = roots.outside_code, .files = overrides.files};
    evidence.outside.insert(overrides.certain.begin(), overrides.certain.end());
    for (const Bounded &range : facts.ranges)
      evidence.bounds.insert(range.bounds.begin(), range.bounds.end());
    const Coverage coverage = measure_coverage(module, evidence);
    loaded_.coverage += coverage;

    facts.replaced = overrides.certain;
    if (!input_.closed)
      facts.replaced.insert(overrides.possible.begin(), overrides.possible.end());
    // Where a gap is known, its own note says that any external symbol is open.
    if (!overrides.possible.empty() && coverage.symbols_without.empty())
      doubt(module,
            "whether code without embed defines " +
                abridged({overrides.possible.begin(), overrides.possible.end()}, kNamedInNote));
    if (module.stripped() && module.binary.kind == BinaryKind::Executable &&
        !has_usual_start(module) && coverage.complete())
      doubt(module, "what runs before main, since it is stripped and has start-up code of its own");
  }

  void note_libraries() {
    std::vector<const Image *> given;
    for (const Module &module : modules_)
      given.push_back(&module.image());
    std::set<std::string> told;
    for (const Image *image : given)
      for (const std::string &path : embedded_libraries(*image, given))
        if (told.insert(path).second)
          loaded_.notes.push_back("the shared library " + path +
                                  " was built with embed, but counts as outside code\n--with " +
                                  path + " makes it part of the program");
  }

  void link_modules(bool closed) {
    std::vector<Program> units;
    for (Module &module : modules_) {
      for (Program &unit : module.units) {
        loaded_.units.add(main_file(unit));
        units.push_back(std::move(unit));
      }
    }
    LinkOptions options;
    if (closed)
      options.exported = [&](const std::string &name) {
        return resolution_.exported.contains(name);
      };
    Table<ObjectId, size_t> unit_of;
    try {
      loaded_.program = link(std::move(units), options, &unit_of, &kept_);
    } catch (const LinkError &error) {
      throw Failure(Status::BadInput, input_.path + ": " + error.what());
    }
    for (size_t unit : unit_of)
      loaded_.unit_of.add(UnitId(unit));
  }

  std::vector<LinkerTable> tables_of(size_t number, Kept kept) {
    Program &program = loaded_.program;
    std::vector<LinkerTable> tables;
    for (const Bounded &range : facts_[number].ranges) {
      if (range.entries.empty())
        continue;
      LinkerTable table{.entries = ids_of(range.entries, kept), .shared = range.shared};
      if (range.padding != 0)
        table.entries.push_back(add_padding(program, range.padding));
      for (const std::string &bound : range.bounds)
        if (const auto found = undefined_.find(link_name(bound, number)); found != undefined_.end())
          table.bounds.push_back(found->second);
      if (!table.bounds.empty())
        tables.push_back(std::move(table));
    }
    return tables;
  }

  /// Turns link names back into symbols.
  void apply_resolution() {
    for (ObjectId id : loaded_.program.objects.ids()) {
      Object &object = loaded_.program.objects[id];
      if (!object.defined)
        undefined_.emplace(object.symbol, id);
      else if (resolution_.replaceable.contains(object.symbol))
        object.replaceable = true;
      if (object.kind == ObjectKind::Global && resolution_.duplicated.contains(object.symbol))
        object.many = true;
      object.symbol = plain_name(object.symbol);
    }
  }

  void apply_roots(const Roots &roots, const std::vector<LinkerTable> &tables, Kept kept,
                   Marks &marks) {
    Program &program = loaded_.program;
    std::set<ObjectId> entries;
    for (const LinkerTable &table : tables)
      entries.insert(table.entries.begin(), table.entries.end());
    const Table<ObjectId, bool> used =
        roots.in_own_section.empty() ? Table<ObjectId, bool>() : address_taken(program);
    for (const auto &[place, section] : roots.in_own_section) {
      const ObjectId id = kept[place.unit][place.object];
      if (!id || entries.contains(id))
        continue;
      const bool vectors =
          has_vector_name(section) || holds(program.objects[id], ids_of(roots.entry, kept));
      if (vectors)
        marks.sections[id] = section;
      // Whoever gave a variable a section of its own has a way to find it. Many scripts for
      // firmware put all constants in `.text`.
      if (vectors || section != ".text" || !used[id])
        program.objects[id].exported = true;
    }
    for (const auto &ids :
         {ids_of(roots.entry, kept), ids_of(roots.exported, kept), ids_of(roots.handlers, kept)})
      for (ObjectId id : ids)
        program.objects[id].exported = true;
    for (ObjectId id : ids_of(roots.handlers, kept))
      marks.interrupts.insert(id);
    if (roots.has_outside_handler)
      marks.interrupts.insert(kUnknown);
  }

  void complete_program() {
    Program &program = loaded_.program;
    apply_resolution();
    Marks marks;
    std::vector<Kept> kept;
    size_t next = 0;
    for (const Module &module : modules_) {
      kept.emplace_back(&kept_[next], module.marks.size());
      for (const Marks &unit : module.marks)
        marks.add(unit, kept_[next++]);
    }
    add_context_switch(program, marks);
    for (size_t number = 0; number < modules_.size(); ++number) {
      const std::vector<LinkerTable> tables = tables_of(number, kept[number]);
      bind_tables(program, tables, marks);
      apply_roots(roots_[number], tables, kept[number], marks);
    }
    const std::vector<ObjectId> entry = ids_of(roots_.front().entry, kept.front());
    start_interrupts(program, marks, entry.empty() ? ObjectId() : entry.front());
    loaded_.unit_of.resize(program.objects.size());
  }

  const Input &input_;
  /// The program, then its libraries. `facts_` and `roots_` have the same order.
  std::deque<Module> modules_;
  std::vector<ModuleFacts> facts_;
  std::vector<Roots> roots_;
  Resolution resolution_;
  bool in_doubt_ = false;
  std::vector<Table<ObjectId, ObjectId>> kept_;
  /// By link name.
  std::unordered_map<std::string, ObjectId> undefined_;
  Loaded loaded_;
};

Loaded load_quietly(const Input &input) {
  const Progress progress("reading the program");
  return Loader(input).load();
}

} // namespace

Loaded load(const Input &input) {
  Loaded loaded = load_quietly(input);
  for (const std::string &note : loaded.notes)
    tell("note", note);
  return loaded;
}

} // namespace lfcpa::cli
