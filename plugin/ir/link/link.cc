// Linking goes in three steps: choose the object that each symbol stands for, number all that
// survives, and move it into the result with its ids translated.
#include "ir/link.h"

#include "ir/emit.h"
#include "ir/link/types.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <filesystem>
#include <map>

namespace lfcpa {
namespace {

/// An object of one of the units.
struct Place {
  size_t unit;
  ObjectId object;
  bool operator==(const Place &) const = default;
};

/// The new ids of what one unit holds. A function or object that is dropped has none.
struct Renumbering {
  Table<FileId, FileId> files;
  Table<TypeId, TypeId> types;
  Table<FunctionId, FunctionId> functions;
  /// What each object becomes itself, and what a use of it refers to.
  Table<ObjectId, ObjectId> kept;
  Table<ObjectId, ObjectId> uses;

  void apply(Position &position) const {
    if (position.file)
      position.file = files[position.file];
  }
  void apply(TypeId &type) const {
    if (type)
      type = types[type];
  }
};

/// The inline body of a C function whose real definition is elsewhere.
bool is_inline_only(const Object &object) {
  return object.linkage == Linkage::Comdat && object.replaceable &&
         object.kind == ObjectKind::Function && !object.exported;
}

int strength(const Object &object) {
  if (!object.defined)
    return 0;
  if (object.linkage == Linkage::Comdat && !object.exported)
    return 1;
  if (object.linkage == Linkage::Comdat || object.linkage == Linkage::Weak)
    return 2;
  return object.linkage == Linkage::Common ? 3 : 4;
}

class Linker {
public:
  Linker(std::vector<Program> units, const LinkOptions &options)
      : units_(std::move(units)), options_(options), maps_(units_.size()) {}

  Program run(Table<ObjectId, size_t> *unit_of, std::vector<Table<ObjectId, ObjectId>> *kept) {
    merge_target();
    merge_files();
    merge_all_types();
    choose_definitions();
    Table<ObjectId, size_t> origins(kSpecialObjects);
    for (size_t unit = 0; unit < units_.size(); ++unit)
      number_survivors(unit, origins);
    for (size_t unit = 0; unit < units_.size(); ++unit)
      resolve_uses(unit);
    for (size_t unit = 0; unit < units_.size(); ++unit)
      resolve_owners(unit);
    for (size_t unit = 0; unit < units_.size(); ++unit)
      move_unit(unit);
    if (unit_of)
      *unit_of = std::move(origins);
    if (kept)
      for (Renumbering &map : maps_)
        kept->push_back(std::move(map.kept));
    return std::move(result_);
  }

private:
  Object &at(Place place) { return units_[place.unit].objects[place.object]; }

  bool prevails(Place place) {
    return !is_symbol(at(place)) || chosen_.at(at(place).symbol) == place;
  }

  void merge_target() {
    result_.closed = static_cast<bool>(options_.exported);
    for (const Program &unit : units_) {
      if (unit.pointer_size != units_.front().pointer_size)
        throw LinkError("the units are for different targets: pointers have " +
                        std::to_string(units_.front().pointer_size) + " bytes in one and " +
                        std::to_string(unit.pointer_size) + " in another");
      result_.pointer_size = unit.pointer_size;
      result_.null_is_valid |= unit.null_is_valid;
    }
  }

  static void merge_checksum(uint32_t &known, uint32_t other) {
    if (other != 0 && other != known)
      known = known == 0 ? other : kMixedChecksum;
  }

  void merge_files() {
    std::map<std::string, FileId> known;
    for (size_t unit = 0; unit < units_.size(); ++unit)
      for (SourceFile &file : units_[unit].files) {
        const auto whole = (std::filesystem::path(file.directory) / file.path).lexically_normal();
        const auto [entry, fresh] = known.try_emplace(whole.string());
        if (fresh)
          entry->second = result_.files.add(std::move(file));
        else
          merge_checksum(result_.files[entry->second].checksum, file.checksum);
        maps_[unit].files.push_back(entry->second);
      }
  }

  void merge_all_types() {
    for (size_t unit = 0; unit < units_.size(); ++unit) {
      Renumbering &map = maps_[unit];
      for (TypeId id : units_[unit].types.ids())
        map.types.emplace_back(result_.types.size() + id.index);
      for (Type &type : units_[unit].types) {
        map.apply(type.target);
        for (Member &member : type.members)
          map.apply(member.type);
        result_.types.add(std::move(type));
      }
      units_[unit].types = {};
    }
    const auto merged = merge_types(result_.types);
    for (Renumbering &map : maps_)
      for (TypeId &type : map.types)
        type = merged[type];
  }

  void choose_definitions() {
    for (size_t unit = 0; unit < units_.size(); ++unit)
      for (ObjectId id : units_[unit].objects.ids()) {
        const Object &object = at({unit, id});
        if (!is_symbol(object))
          continue;
        Place &best = chosen_.try_emplace(object.symbol, Place{unit, id}).first->second;
        const bool larger_common = object.linkage == Linkage::Common &&
                                   strength(object) == strength(at(best)) &&
                                   object.size > at(best).size;
        if (strength(object) > strength(at(best)) || larger_common)
          best = {unit, id};
      }
  }

  /// An alias names the bytes of its own unit's definition, even if another takes that symbol.
  static bool binds_locally(const Object &target) {
    return target.defined && target.linkage != Linkage::Comdat;
  }

  Table<ObjectId, bool> find_survivors(size_t unit) {
    const Program &program = units_[unit];
    Table<ObjectId, bool> survives(program.objects.size());
    for (ObjectId id : program.objects.ids()) {
      const ObjectKind kind = program.objects[id].kind;
      if (kind == ObjectKind::Special || kind == ObjectKind::Local || kind == ObjectKind::String ||
          !prevails({unit, id}))
        continue;
      for (ObjectId next = id; next && !survives[next];) {
        survives[next] = true;
        next = program.objects[next].alias_of;
        if (next && !binds_locally(program.objects[next]))
          break;
      }
    }
    const auto keep_string = [&](ObjectId id) {
      if (id && program.objects[id].kind == ObjectKind::String)
        survives[id] = true;
    };
    for (ObjectId id : program.objects.ids()) {
      const Object &object = program.objects[id];
      if (object.kind == ObjectKind::Local)
        survives[id] = survives[program.functions[object.function].object];
      for (const Initializer &initializer : object.initializers)
        if (survives[id])
          keep_string(initializer.target);
    }
    for (const Function &function : program.functions)
      if (survives[function.object])
        each_statement(function, [&](const Statement &statement) {
          for (Operand operand : statement.operands)
            keep_string(operand.object());
        });
    return survives;
  }

  void number_survivors(size_t unit, Table<ObjectId, size_t> &origins) {
    const Table<ObjectId, bool> survives = find_survivors(unit);
    Renumbering &map = maps_[unit];
    for (ObjectId id : survives.ids())
      map.kept.push_back(survives[id] ? origins.add(unit) : ObjectId());
    for (const Function &function : units_[unit].functions)
      map.functions.push_back(survives[function.object] ? FunctionId(functions_++) : FunctionId());
  }

  void resolve_uses(size_t unit) {
    Renumbering &map = maps_[unit];
    for (ObjectId id : map.kept.ids()) {
      const Object &object = at({unit, id});
      const Place place = is_symbol(object) ? chosen_.at(object.symbol) : Place{unit, id};
      const ObjectId kept = maps_[place.unit].kept[place.object];
      map.uses.push_back(object.kind == ObjectKind::Special ? id : kept ? kept : kUnknown);
    }
  }

  /// The static locals of a body that is dropped pass to the body that replaces it.
  void resolve_owners(size_t unit) {
    Program &program = units_[unit];
    std::vector<FunctionId> &owners = owners_.emplace_back(maps_[unit].functions);
    for (FunctionId id : program.functions.ids()) {
      const Object &object = program.objects[program.functions[id].object];
      if (owners[id.index] || !is_symbol(object))
        continue;
      const Place winner = chosen_.at(object.symbol);
      if (at(winner).kind == ObjectKind::Function && at(winner).function)
        owners[id.index] = maps_[winner.unit].functions[at(winner).function];
    }
  }

  void set_visibility(Object &object, bool prevailing) const {
    if (!prevailing) {
      object.linkage = Linkage::Internal;
      object.symbol.clear();
      object.exported = object.replaceable = false;
    } else if (options_.exported && object.defined && is_symbol(object) &&
               !options_.exported(object.symbol)) {
      object.replaceable = is_inline_only(object);
      object.exported = false;
    }
  }

  void move_object(size_t unit, ObjectId id) {
    const Renumbering &map = maps_[unit];
    const bool prevailing = prevails({unit, id});
    Object &object = result_.objects.emplace_back(std::move(at({unit, id})));
    set_visibility(object, prevailing);
    map.apply(object.position);
    map.apply(object.type);
    if (object.function)
      object.function = owners_[unit][object.function.index];
    if (const ObjectId target = object.alias_of)
      object.alias_of = map.kept[target] ? map.kept[target] : map.uses[target];
    for (Initializer &initializer : object.initializers)
      initializer.target = map.uses[initializer.target];
  }

  void move_function(const Renumbering &map, Function &source) {
    Function &function = result_.functions.emplace_back(std::move(source));
    function.object = map.kept[function.object];
    map.apply(function.end);
    for (Register &reg : function.registers)
      map.apply(reg.type);
    for (Variable &variable : function.variables) {
      map.apply(variable.type);
      map.apply(variable.position);
      if (variable.object)
        variable.object = map.uses[variable.object];
    }
    each_statement(function, [&](Statement &statement) {
      map.apply(statement.position);
      map.apply(statement.type);
      map.apply(statement.within);
      for (Operand &operand : statement.operands)
        if (const ObjectId object = operand.object())
          operand.index = map.uses[object].index;
    });
  }

  void move_unit(size_t unit) {
    const Renumbering &map = maps_[unit];
    for (ObjectId id : map.kept.ids())
      if (map.kept[id])
        move_object(unit, id);
    for (FunctionId id : map.functions.ids())
      if (map.functions[id])
        move_function(map, units_[unit].functions[id]);
    units_[unit] = {};
  }

  std::vector<Program> units_;
  const LinkOptions &options_;
  std::vector<Renumbering> maps_;
  std::vector<std::vector<FunctionId>> owners_;
  boost::unordered_flat_map<std::string, Place> chosen_;
  size_t functions_ = 0;
  Program result_;
};

} // namespace

bool is_symbol(const Object &object) {
  return (object.kind == ObjectKind::Global || object.kind == ObjectKind::Function) &&
         !object.symbol.empty() &&
         (object.linkage != Linkage::Internal || (!object.defined && !object.alias_of));
}

Program link(std::vector<Program> units, const LinkOptions &options,
             Table<ObjectId, size_t> *unit_of, std::vector<Table<ObjectId, ObjectId>> *kept) {
  return Linker(std::move(units), options).run(unit_of, kept);
}

} // namespace lfcpa
