// An object starts with its shortest name. Where things that can be confused share one, each of
// them gets the least that tells them apart: `count@a.c`, `main::x@t.c:9`, `heap@t.c:12:7`.
#include "names/names.h"

#include "names/designator.h"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <filesystem>
#include <map>
#include <set>

namespace lfcpa {
namespace {

/// A stride over a struct that reaches more members than this is `s.*`.
constexpr size_t kListedMembers = 8;
constexpr int kMaxTypeDepth = 32;

/// The last `count` components of a path.
std::string_view path_tail(std::string_view path, size_t count) {
  size_t start = path.size();
  for (; count > 0 && start != 0 && start != std::string_view::npos; --count)
    start = path.rfind('/', start - 1);
  return count > 0 || start == std::string_view::npos ? path : path.substr(start + 1);
}

/// Equal for entries that are one file, and different for all others.
Table<FileId, std::string> short_file_names(const Program &program) {
  Table<FileId, std::string> paths;
  std::map<std::string, std::set<std::string>> namesakes;
  for (const SourceFile &file : program.files) {
    const auto path = (std::filesystem::path(file.directory) / file.path).lexically_normal();
    paths.push_back(path.string());
    namesakes[std::string(path_tail(paths.back(), 1))].insert(paths.back());
  }
  for (std::string &path : paths) {
    size_t count = 1;
    for (const std::string &other : namesakes[std::string(path_tail(path, 1))])
      while (other != path && path_tail(other, count) == path_tail(path, count))
        ++count;
    path = std::string(path_tail(path, count));
  }
  return paths;
}

/// The objects that an answer or a report can mention.
Table<ObjectId, bool> mentioned_objects(const Program &program) {
  Table<ObjectId, bool> mentioned(program.objects.size());
  for (const Function &function : program.functions) {
    if (function.object)
      mentioned[function.object] = true;
    for (const Block &block : function.blocks)
      for (const Statement &statement : block.statements)
        for (const Operand &operand : statement.operands)
          if (operand.object())
            mentioned[operand.object()] = true;
  }
  for (const Object &object : program.objects)
    for (const Initializer &initializer : object.initializers)
      mentioned[initializer.target] = true;
  return mentioned;
}

FunctionId original_of(const Program &program, FunctionId id) {
  const FunctionId original = program.functions[id].original;
  return original ? original : id;
}

/// A per-call copy of a function goes by the name of the original.
ObjectId named_as(const Program &program, ObjectId id) {
  const Object &object = program.objects[id];
  if (object.kind != ObjectKind::Function || !object.function)
    return id;
  const ObjectId original = program.functions[original_of(program, object.function)].object;
  return original ? original : id;
}

/// How much of its position an object's name shows.
struct Detail {
  bool file = false;
  bool line = false;
  bool column = false;
  bool folders = false;
};

class ObjectNamer {
public:
  ObjectNamer(const Program &program, Model model, const Table<FileId, std::string> &files)
      : program_(program), model_(model), files_(files) {}

  Table<ObjectId, std::string> run() {
    const Table<ObjectId, bool> mentioned = mentioned_objects(program_);
    boost::unordered_flat_map<std::string, std::vector<ObjectId>> namesakes;
    for (ObjectId id : program_.objects.ids()) {
      names_.push_back(name(id, {}));
      if (can_be_confused(id, mentioned[id]))
        namesakes[names_[id]].push_back(id);
    }
    for (const auto &[shared, group] : namesakes)
      if (group.size() > 1)
        tell_apart(group);
    // What a maker's call brings to a line leaves the line's own objects their names.
    for (auto &[shared, group] : namesakes)
      if (std::erase_if(group, [&](ObjectId id) { return program_.objects[id].ordinal != 0; }) != 0)
        tell_apart(group);
    for (ObjectId id : program_.objects.ids())
      if (named_as(program_, id) != id)
        names_[id] = names_[named_as(program_, id)];
    return std::move(names_);
  }

private:
  bool is_site(const Object &object) const {
    return object.kind == ObjectKind::Heap || object.kind == ObjectKind::String ||
           (object.name.empty() && object.symbol.empty());
  }

  bool can_be_confused(ObjectId id, bool mentioned) const {
    const Object &object = program_.objects[id];
    if (object.kind == ObjectKind::Special)
      return id <= kUnknown || (id == kAnywhere && model_ == Model::Paper);
    return mentioned && !object.alias_of && named_as(program_, id) == id &&
           (!object.artificial || is_site(object));
  }

  std::string stem(const Object &object) const {
    if (object.kind == ObjectKind::Heap)
      return "heap";
    if (object.kind == ObjectKind::String)
      return "string";
    if (is_site(object))
      return "temporary";
    const std::string &own = object.name.empty() ? object.symbol : object.name;
    if (object.kind == ObjectKind::Function || !object.function ||
        own.find("::") != std::string::npos)
      return own;
    const ObjectId owner = program_.functions[original_of(program_, object.function)].object;
    return owner ? program_.objects[owner].name + "::" + own : own;
  }

  std::string name(ObjectId id, Detail detail) const {
    const Object &object = program_.objects[id];
    const Position &position = object.position;
    const bool paper_site = object.kind == ObjectKind::Heap && model_ == Model::Paper;
    if (is_site(object)) {
      detail.line = true;
      detail.file = detail.file || !paper_site;
    }
    if (!position.file || !(detail.file || detail.line))
      return stem(object);
    std::string text = paper_site ? "o_" : stem(object) + "@";
    if (detail.file || !paper_site) {
      text += detail.folders ? files_[position.file] : path_tail(files_[position.file], 1);
      text += detail.line ? ":" : "";
    }
    if (detail.line)
      text += std::to_string(position.line);
    if (detail.column)
      text += ":" + std::to_string(position.column);
    if (object.ordinal > 1)
      text += "#" + std::to_string(object.ordinal);
    return text;
  }

  std::string_view file_of(ObjectId id) const {
    const FileId file = program_.objects[id].position.file;
    return file ? files_[file] : std::string_view();
  }

  /// Objects at one position are one thing of the source, and keep sharing their name.
  void tell_apart(const std::vector<ObjectId> &group) {
    std::map<std::string_view, std::map<uint32_t, std::set<uint32_t>>> positions;
    std::map<std::string_view, std::set<std::string_view>> by_base_name;
    for (ObjectId id : group) {
      const Position &position = program_.objects[id].position;
      positions[file_of(id)][position.line].insert(position.column);
      by_base_name[path_tail(file_of(id), 1)].insert(file_of(id));
    }
    std::map<std::string, int> variables;
    for (ObjectId id : group) {
      const Object &object = program_.objects[id];
      const auto &lines = positions[file_of(id)];
      const bool column = lines.at(object.position.line).size() > 1;
      names_[id] = name(id, {.file = positions.size() > 1,
                             .line = column || lines.size() > 1,
                             .column = column,
                             .folders = by_base_name[path_tail(file_of(id), 1)].size() > 1});
      // But a header's static variable is another variable in each unit.
      if (object.kind == ObjectKind::Global && !is_site(object))
        if (const int count = ++variables[names_[id]]; count > 1)
          names_[id] += "#" + std::to_string(count);
    }
  }

  const Program &program_;
  Model model_;
  const Table<FileId, std::string> &files_;
  Table<ObjectId, std::string> names_;
};

/// The designators of a location. Only data with a type has parts.
std::vector<Designator> parts(const Program &program, Model model, const Location &location,
                              const Wanted &wanted) {
  const Object &object = program.objects[location.object];
  if (object.kind == ObjectKind::Special || object.kind == ObjectKind::Function ||
      object.kind == ObjectKind::String)
    return {{}};
  Extent extent{object.type, object.size, object.kind == ObjectKind::Heap || object.many};
  if (object.type && object.size >= kEndless && !extent.repeats && !object.defined)
    extent.size = program.types[object.type].size;
  return designators(program, model, extent, location.offsets, wanted);
}

Designator cell_part(const Program &program, Model model, const Region &region) {
  return parts(program, model, region.location, {.access_size = std::max<int64_t>(region.size, 1)})
      .front();
}

/// Whether another location of the same object makes `group[index]` needless.
bool is_covered(std::span<const Location> group, size_t index) {
  const Offsets own = named_offsets(group[index].offsets);
  for (size_t i = 0; i < group.size(); ++i) {
    const Offsets other = named_offsets(group[i].offsets);
    if (i != index && covers(other, own) && (i < index || !covers(own, other)))
      return true;
  }
  return false;
}

} // namespace

Names::Names(const Program &program, Model model)
    : program_(&program), model_(model), files_(short_file_names(program)),
      objects_(ObjectNamer(program, model, files_).run()) {}

const std::string &Names::function(FunctionId id) const {
  const ObjectId object = program_->functions[original_of(*program_, id)].object;
  return objects_[object ? object : kUnknown];
}

std::string Names::part(ObjectId id, const std::string &designator) const {
  // GCC gathers the locals that nested functions use into one struct: `f::FRAME.x` is `f::x`.
  constexpr std::string_view frame = "FRAME";
  const std::string &name = objects_[id];
  if (program_->objects[id].artificial && name.ends_with(frame) && designator.starts_with('.'))
    return name.substr(0, name.size() - frame.size()) + designator.substr(1);
  return name + designator;
}

std::string Names::location(const Location &location, TypeId pointee) const {
  return part(location.object, parts(*program_, model_, location, {pointee}).front().text);
}

std::string Names::cell(const Region &region) const {
  return part(region.location.object, cell_part(*program_, model_, region).text);
}

TypeId Names::cell_type(const Region &region) const {
  return cell_part(*program_, model_, region).type;
}

std::vector<NamedLocation> Names::members(std::span<const Location> set, TypeId pointee) const {
  std::vector<Location> sorted(set.begin(), set.end());
  std::ranges::sort(sorted);
  if (std::ranges::binary_search(sorted, kAnywhere, {}, &Location::object))
    return {{objects_[kAnywhere], {kAnywhere}}};
  std::vector<NamedLocation> result;
  for (auto begin = sorted.begin(), end = begin; begin != sorted.end(); begin = end) {
    end = std::ranges::upper_bound(begin, sorted.end(), begin->object, {}, &Location::object);
    const std::span<const Location> group(begin, end);
    for (size_t i = 0; i < group.size(); ++i)
      if (!is_covered(group, i))
        for (const Designator &designator :
             parts(*program_, model_, group[i], {.type = pointee, .limit = kListedMembers}))
          result.push_back({part(group[i].object, designator.text), group[i]});
  }
  std::ranges::stable_sort(result, {}, &NamedLocation::name);
  const auto same = [](const NamedLocation &a, const NamedLocation &b) { return a.name == b.name; };
  result.erase(std::unique(result.begin(), result.end(), same), result.end());
  return result;
}

std::string Names::set(std::span<const Location> set, TypeId pointee) const {
  std::string text;
  for (const NamedLocation &member : members(set, pointee))
    text += (text.empty() ? "" : ", ") + member.name;
  return "{" + text + "}";
}

std::string Names::position(Position position) const {
  return position.file ? files_[position.file] + ":" + std::to_string(position.line) : "";
}

std::string Names::type(TypeId id) const {
  if (!id)
    return "";
  // C spells a type from the inside out.
  std::string declarator;
  for (int depth = 0; id && depth < kMaxTypeDepth; ++depth) {
    const Type &type = program_->types[id];
    if (type.kind == TypeKind::Pointer) {
      declarator.insert(0, "*");
    } else if (type.kind == TypeKind::Array || type.kind == TypeKind::Function) {
      if (declarator.starts_with('*'))
        declarator = "(" + declarator + ")";
      const int64_t element = type.target ? program_->types[type.target].size : 0;
      if (type.kind == TypeKind::Function)
        declarator += type.members.empty() ? "()" : "(...)";
      else if (type.size < kEndless && element > 0)
        declarator += "[" + std::to_string(type.size / element) + "]";
      else
        declarator += "[]";
    } else {
      break;
    }
    id = type.target;
  }
  std::string base = id ? program_->types[id].name : "";
  if (base.empty()) {
    const TypeKind kind = id ? program_->types[id].kind : TypeKind::Void;
    base = kind == TypeKind::Void     ? "void"
           : kind == TypeKind::Struct ? "struct {...}"
           : kind == TypeKind::Union  ? "union {...}"
                                      : "...";
  }
  return declarator.empty() ? base : base + " " + declarator;
}

TypeId pointee_type(const Program &program, TypeId pointer) {
  return pointer && program.types[pointer].kind == TypeKind::Pointer ? program.types[pointer].target
                                                                     : TypeId();
}

TypeId pointee_type(const Program &program, FunctionId function, Operand pointer) {
  if (!pointer.reg())
    return {};
  const Function &body = program.functions[function];
  const Register &reg = body.registers[pointer.reg()];
  const TypeId declared =
      reg.variable ? pointee_type(program, body.variables[reg.variable].type) : TypeId();
  return declared ? declared : pointee_type(program, reg.type);
}

} // namespace lfcpa
