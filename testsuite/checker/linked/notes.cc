// A file of notes has a line for each object, function, static and site, in that order.
#include "notes.h"

#include <filesystem>
#include <fstream>
#include <iomanip>
#include <map>

namespace lfcpa::checker {
namespace {

using Objects = std::map<std::string, ObjectId>;

std::string notes_file(const std::string &folder, size_t number) {
  return folder + "/" + std::to_string(number) + ".notes";
}

bool is_shared(const Object &object) {
  return !object.symbol.empty() && (object.linkage != Linkage::Internal || !object.defined);
}

/// The locals of an inline function belong to whichever unit's copy the link keeps.
std::string describe(const Program &program, const Object &object, size_t unit) {
  if (is_shared(object))
    return object.symbol;
  const Object &owner =
      object.function ? program.objects[program.functions[object.function].object] : object;
  return (is_shared(owner) ? "" : std::to_string(unit)) + " " + owner.symbol + " " +
         std::to_string(static_cast<int>(object.kind)) + " " + object.name + " " +
         std::to_string(object.position.line) + ":" + std::to_string(object.position.column);
}

Unit read_unit(const std::string &path, const Program &linked, const Objects &objects) {
  Unit unit;
  std::ifstream file(path);
  for (std::string word; file >> word;) {
    if (word == "object") {
      file >> std::quoted(word);
      const auto found = objects.find(word);
      unit.objects.add(found == objects.end() ? ObjectId() : found->second);
    } else if (word == "function") {
      ObjectId own;
      file >> own.index;
      const ObjectId object = unit.objects.at(own.index);
      unit.functions.add(object ? linked.objects[object].function : FunctionId());
    } else if (word == "static") {
      Static &entry = unit.statics.emplace_back();
      file >> entry.object.index >> entry.mergeable;
    } else {
      Site &site = unit.sites.emplace_back();
      int kind = 0;
      file >> kind >> site.function.index >> site.block.index >> site.origin >>
          site.pointer.index >> site.line >> std::quoted(site.description);
      site.kind = static_cast<SiteKind>(kind);
    }
  }
  if (!file.eof())
    throw std::runtime_error("cannot read " + path);
  return unit;
}

} // namespace

Table<ObjectId, std::string> lasting_names(const Program &program,
                                           const Table<ObjectId, size_t> &unit_of) {
  Table<ObjectId, std::string> names;
  std::map<std::string, size_t> seen;
  for (ObjectId id : program.objects.ids()) {
    const std::string name =
        id.index < kSpecialObjects ? "" : describe(program, program.objects[id], unit_of[id]);
    names.add(is_shared(program.objects[id]) ? name : name + " " + std::to_string(seen[name]++));
  }
  return names;
}

size_t count_notes(const std::string &folder) {
  size_t count = 0;
  while (std::filesystem::exists(notes_file(folder, count)))
    ++count;
  return count;
}

void write_notes(const std::string &folder, const Program &program, const Unit &unit) {
  const size_t number = count_notes(folder);
  std::ofstream file(notes_file(folder, number));
  for (const std::string &name :
       lasting_names(program, Table<ObjectId, size_t>(program.objects.size(), number)))
    file << "object " << std::quoted(name) << '\n';
  for (const Function &function : program.functions)
    file << "function " << function.object.index << '\n';
  for (const Static &entry : unit.statics)
    file << "static " << entry.object.index << ' ' << entry.mergeable << '\n';
  for (const Site &site : unit.sites)
    file << "site " << static_cast<int>(site.kind) << ' ' << site.function.index << ' '
         << site.block.index << ' ' << site.origin << ' ' << site.pointer.index << ' ' << site.line
         << ' ' << std::quoted(site.description) << '\n';
  if (!file.flush())
    throw std::runtime_error("cannot write " + notes_file(folder, number));
}

std::vector<Unit> read_notes(const std::string &folder, const Program &linked,
                             const Table<ObjectId, size_t> &unit_of) {
  const Table<ObjectId, std::string> names = lasting_names(linked, unit_of);
  Objects objects;
  for (ObjectId id : names.ids())
    objects.emplace(names[id], id);
  std::vector<Unit> units(count_notes(folder));
  for (size_t number = 0; number < units.size(); ++number)
    units[number] = read_unit(notes_file(folder, number), linked, objects);
  return units;
}

} // namespace lfcpa::checker
