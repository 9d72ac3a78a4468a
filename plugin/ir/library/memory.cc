#include "ir/library/memory.h"

#include "ir/aliases.h"
#include "ir/library.h"
#include "ir/library/catalog.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

enum class Shape : uint8_t {
  /// Holds no address, whatever is written there.
  Text,
  /// Pointers to `<NAME text>`, and null.
  List,
  /// The pointer to a table of `<ctype.h>`, or to the name of a type.
  Table,
  /// The struct with that tag.
  Record,
  /// Fresh pages, for the program to use.
  Zeroed,
  /// Of no known layout: any word can point anywhere into it.
  Opaque,
};

bool among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

Shape shape_of(std::string_view name) {
  if (name.ends_with(" text") || among(name, {"errno", "dirent", "utmp", "ctype table"}))
    return Shape::Text;
  if (name.ends_with(" list") || among(name, {"argv", "environ"}))
    return Shape::List;
  if (among(name, {"tm", "passwd", "group", "spwd", "lconv", "mntent", "hostent", "servent",
                   "protoent", "netent", "rpcent", "addrinfo", "ifaddrs"}))
    return Shape::Record;
  if (name == "ctype" || name == "type_info")
    return Shape::Table;
  return name == "break" ? Shape::Zeroed : Shape::Opaque;
}

std::string text_of(std::string_view name) {
  if (name.ends_with(" list"))
    name.remove_suffix(std::string_view(" list").size());
  return std::string(name) + " text";
}

struct LibraryVariable {
  /// The names of one variable, as a row of the models has them. Models use the first.
  std::string_view symbols;
  /// Empty if the library puts no address there: it holds numbers, or null if `nullable`.
  std::string_view target;
  bool nullable = false;

  std::string_view name() const { return symbols.substr(0, symbols.find(' ')); }
};

constexpr LibraryVariable kVariables[] = {
    {"stdin", "FILE"},
    {"stdout", "FILE"},
    {"stderr", "FILE"},
    {"environ __environ _environ", "environ"},
    {"optarg", "argv text", true},
    {"program_invocation_name __progname_full", "argv text"},
    {"program_invocation_short_name __progname", "argv text"},
    {"tzname __tzname", "tm text"},
    {"optind", ""},
    {"in6addr_any", ""},
    {"in6addr_loopback", ""},
    {"_ZSt11__once_call", "", true},
    {"_ZSt15__once_callable", "", true},
};

Initializer null_pointer() { return {.target = kNull}; }

} // namespace

bool is_library_memory(const Object &object) {
  return object.many &&
         (object.kind == ObjectKind::Function ||
          (object.kind == ObjectKind::Global && object.artificial && object.name.starts_with('<')));
}

LibraryMemory::LibraryMemory(Program &program, const Linked &linked, const Fields &fields)
    : program_(program), linked_(linked), fields_(fields) {
  bool aliased = false;
  for (const LibraryVariable &each : kVariables) {
    ObjectId first;
    for (const std::string &symbol : expand_names(each.symbols)) {
      const ObjectId id = linked.find(symbol);
      // A variable that the program defines is its own, unless it shares it with the library.
      if (!id || program.objects[id].kind != ObjectKind::Global ||
          (program.objects[id].defined && (first || !among(each.name(), {"environ", "optarg"}))))
        continue;
      if (first && id != first) {
        program.objects[id].alias_of = first;
        aliased = true;
      } else {
        first = id;
      }
    }
    if (first) {
      variables_.emplace(each.name(), first);
      define(first, each.target, each.nullable);
    }
  }
  if (aliased)
    resolve_aliases(program);
}

void LibraryMemory::define(ObjectId id, std::string_view target, bool nullable) {
  const bool declared = !program_.objects[id].defined;
  if (!program_.trusts_types && declared)
    return;
  Initializer pointer{.target = kUnknown};
  if (program_.trusts_types && !target.empty())
    pointer = place(std::string(target));
  else if (program_.trusts_types)
    pointer.target = nullable ? kNull : kNumber;
  Object &object = program_.objects[id];
  const int64_t size = object.size > 0 ? object.size : kEndless;
  object.initializers.insert(object.initializers.begin(), covering(pointer, 0, size));
  if (nullable)
    object.initializers.insert(object.initializers.begin(), covering(null_pointer(), 0, size));
  if (declared) {
    object.defined = true;
    adopted_.push_back(id);
  }
}

ObjectId LibraryMemory::variable(std::string_view name) {
  const auto *known = std::ranges::find(kVariables, name, &LibraryVariable::name);
  if (known == std::end(kVariables))
    return {};
  ObjectId &id = variables_[known->name()];
  if (!id) {
    id = program_.objects.add({.name = std::string(name),
                               .size = program_.pointer_size,
                               .alignment = program_.pointer_size,
                               .defined = false,
                               .exported = true,
                               .artificial = true,
                               .fill = kUnknown});
    define(id, known->target, known->nullable);
  }
  return id;
}

Initializer LibraryMemory::pointer_to(std::string_view name) {
  const bool allocated = !among(name, {"argv", "argv text", "errno", "ctype", "break"});
  const bool by_new = among(name, {"exception text", "path", "stream text", "stream words"});
  return (allocated && linked_.replaces_malloc()) || (by_new && is_the_programs())
             ? Initializer{.target = kUnknown}
             : place(std::string(name));
}

Initializer LibraryMemory::place(const std::string &name) {
  const Shape shape = shape_of(name);
  const auto [entry, fresh] = objects_.try_emplace(name, ObjectId(program_.objects.size()));
  const ObjectId id = entry->second;
  if (fresh) {
    // What is read-only keeps its contents, even where outside code gets hold of it.
    const bool constant = shape == Shape::Text || shape == Shape::Table;
    program_.objects.add({.name = "<" + name + ">",
                          .alignment = program_.pointer_size,
                          .exported = constant,
                          .read_only = constant,
                          .many = true,
                          .artificial = true,
                          .fill = shape == Shape::Zeroed ? kNull : kNumber});
    std::vector<Initializer> initializers = contents(name);
    std::ranges::stable_sort(initializers, {}, &Initializer::offset);
    program_.objects[id].initializers = std::move(initializers);
  }
  const bool at_start = shape == Shape::List || shape == Shape::Table || shape == Shape::Record;
  return {.target = id, .target_offsets = at_start ? Offsets() : Offsets::every(1)};
}

std::vector<Initializer> LibraryMemory::contents(const std::string &name) {
  const auto everywhere = [](const Initializer &pointer) { return covering(pointer, 0, kEndless); };
  switch (shape_of(name)) {
  case Shape::Text:
  case Shape::Zeroed:
    return {};
  case Shape::List:
    return {everywhere(place(text_of(name))), everywhere(null_pointer())};
  case Shape::Table:
    return {everywhere(place(name == "ctype" ? "ctype table" : "type name text"))};
  case Shape::Record:
    if (const TypeId record = record_named(name))
      return members(name, record);
    [[fallthrough]];
  case Shape::Opaque:
    break;
  }
  return {everywhere({.target = objects_.at(name), .target_offsets = Offsets::every(1)}),
          everywhere(null_pointer())};
}

std::vector<Initializer> LibraryMemory::members(const std::string &name, TypeId record) {
  std::vector<Initializer> all;
  for (const Field &field : fields_.of(record)) {
    if (!field.pointer)
      continue;
    const TypeId target = target_type(program_, field.pointer);
    std::string part = name + " data";
    if (target && program_.types[target].name == program_.types[record].name)
      part = name;
    else if (is_kind(program_, target, TypeKind::Pointer))
      part = name + " list";
    else if (!fields_.holds_pointer(target) && size_of(program_, target) < kEndless)
      part = text_of(name);
    const int64_t size = field.at.span + field.at.inner_span + field.size;
    all.push_back(covering(place(part), field.at.first, size));
    all.push_back(covering(null_pointer(), field.at.first, size));
  }
  return all;
}

/// None unless the program's complete structs with that tag agree.
TypeId LibraryMemory::record_named(const std::string &tag) const {
  const std::string name = "struct " + tag;
  TypeId found;
  for (TypeId id : program_.types.ids()) {
    const Type &type = program_.types[id];
    if (type.name != name || type.members.empty())
      continue;
    if (found && !std::ranges::equal(type.members, program_.types[found].members, {}, &Member::name,
                                     &Member::name))
      return {};
    found = id;
  }
  return found && !fields_.of(found).empty() ? found : TypeId();
}

void LibraryMemory::finish(bool shared, bool open) {
  for (const auto &[name, id] : objects_)
    program_.objects[id].exported |= shape_of(name) == Shape::Opaque ? shared : open;
  for (ObjectId id : adopted_) {
    Object &object = program_.objects[id];
    // A program that reads `optarg` without calling `getopt` has left that to a library.
    const bool left_to_others =
        object.name == "optarg" &&
        !linked_.uses({"getopt", "__posix_getopt", "getopt_long", "getopt_long_only"});
    object.exported = open || (shared && left_to_others);
  }
}

} // namespace lfcpa
