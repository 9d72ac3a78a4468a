#include "ir/library/cxx_abi.h"

#include "ir/library/accesses.h"
#include "ir/library/catalog.h"
#include "ir/library/cxx_classes.h"

#include <algorithm>
#include <set>

namespace lfcpa {
namespace {

/// Calls `visit(ObjectId)` once for `first`, and once for each mention of a base below it.
template <class Visit>
void each_base(const Program &program, ObjectId first, Visit visit) {
  std::set<ObjectId> seen;
  for (std::vector<ObjectId> pending{first}; !pending.empty();) {
    const ObjectId id = pending.back();
    pending.pop_back();
    visit(id);
    if (seen.insert(id).second)
      for (const Initializer &initializer : program.objects[id].initializers)
        if (is_type_info(program.objects[initializer.target]))
          pending.push_back(initializer.target);
  }
}

bool has_many_bases(const Program &program, const Object &type_info) {
  return !type_info.initializers.empty() &&
         program.objects[type_info.initializers.front().target].symbol.find("__vmi_class") !=
             std::string::npos;
}

/// Whether some class of the program has this one as a base more than once.
bool is_repeated_base(const Program &program, ObjectId type_info) {
  bool repeated = false;
  for (ObjectId derived : program.objects.ids()) {
    if (!is_type_info(program.objects[derived]) ||
        !has_many_bases(program, program.objects[derived]))
      continue;
    // The base is there twice if it, or a class derived from it, is mentioned twice.
    std::set<ObjectId> mentioned;
    each_base(program, derived, [&](ObjectId id) {
      if (!mentioned.insert(id).second)
        each_base(program, id, [&](ObjectId base) { repeated = repeated || base == type_info; });
    });
  }
  return repeated;
}

/// More bases than any real class has. It also ends a damaged `type_info` that is its own base.
constexpr size_t kMostBases = 1024;

/// What follows `_ZTI`, without the suffix that LTO gives a local symbol.
std::string_view mangled_type(const Object &type_info) {
  const std::string_view symbol = type_info.symbol;
  return symbol.substr(0, symbol.find('.')).substr(std::string_view("_ZTI").size());
}

/// Whether the mangled type is a class or an enumeration, which look alike.
bool is_named_type(std::string_view type) { return type.find_first_of("NSZ123456789") == 0; }

std::string_view pointee_of(std::string_view pointer) {
  return pointer.substr(std::min(pointer.find_first_not_of("rVK", 1), pointer.size()));
}

/// The word after a base in a `__vmi_class_type_info` has its offset above eight bits of flags.
/// That of a virtual base is negative, and so is not recorded.
Offsets base_offset(const Program &program, const Object &type_info, const Initializer &base) {
  if (!has_many_bases(program, type_info))
    return {};
  const auto flags = std::ranges::find(type_info.initializers, base.offset + program.pointer_size,
                                       &Initializer::offset);
  if (flags == type_info.initializers.end() || flags->target != kNumber ||
      flags->target_offsets.first < kRecordedZero)
    return Offsets::every(1);
  return Offsets::at((flags->target_offsets.first - kRecordedZero) >> 8);
}

bool library_class_derives(std::string_view derived, std::string_view base) {
  const LibraryClass *known = class_mangled(derived);
  const LibraryClass *wanted = class_mangled(base);
  return known != nullptr && wanted != nullptr && derives_from(*known, *wanted);
}

/// The offsets at which a class can have the one with that mangled name, or any if that is empty.
std::vector<Offsets> base_offsets(const Program &program, ObjectId derived, std::string_view base) {
  std::vector<Offsets> found;
  std::vector<std::pair<ObjectId, Offsets>> parts{{derived, {}}};
  for (size_t next = 0; next < parts.size(); ++next) {
    if (next == kMostBases)
      return {Offsets::every(1)};
    const auto [id, at] = parts[next];
    const Object &type_info = program.objects[id];
    const std::string_view type = mangled_type(type_info);
    if (base.empty() || type == base || library_class_derives(type, base))
      found.push_back(at);
    // The bases of a class of other code's are not known. Its `type_info` has no vtable here.
    const bool foreign = type_info.initializers.empty() || type_info.initializers[0].offset != 0;
    if (foreign && type != base && is_named_type(type) && class_mangled(type) == nullptr)
      found.push_back(is_library_data(type_info.symbol) ? at : Offsets::every(1));
    for (const Initializer &each : type_info.initializers)
      if (is_type_info(program.objects[each.target]))
        parts.emplace_back(each.target, at + base_offset(program, type_info, each));
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

/// The `type_info` of what a pointer type points to, or of a class's only base. None if not known.
ObjectId only_part(const Program &program, const Object &type_info) {
  const auto found = std::ranges::find_if(type_info.initializers, [&](const Initializer &each) {
    return is_type_info(program.objects[each.target]);
  });
  return found == type_info.initializers.end() ? ObjectId() : found->target;
}

/// `wanted` is empty for any type.
std::vector<Offsets> pointer_caught_at(const Program &program, const Object &thrown,
                                       std::string_view wanted) {
  const std::string_view given = pointee_of(mangled_type(thrown));
  // A pointer to a pointer can gain qualifiers at any depth.
  if (wanted == "v" || wanted == given || (wanted.starts_with('P') && given.starts_with('P')))
    return {Offsets()};
  if (!is_named_type(given) || !(wanted.empty() || is_named_type(wanted)))
    return wanted.empty() || given.find_first_of("AFDM") == 0 ? std::vector{Offsets()}
                                                              : std::vector<Offsets>();
  const ObjectId pointee = only_part(program, thrown);
  return pointee ? base_offsets(program, pointee, wanted) : std::vector{Offsets::every(1)};
}

} // namespace

Operand downcast(Emitter &out, Operand pointer, Operand base, Operand hint) {
  const bool exact = hint.kind == Operand::Kind::Integer && hint.value >= 0 &&
                     hint.value < INT32_MAX && base.object() &&
                     !is_repeated_base(out.program(), base.object());
  return moved(out, pointer,
               exact ? Offsets::at(-hint.value) : Offsets::every(out.program().pointer_size));
}

std::vector<Offsets> caught_at(const Program &program, ObjectId thrown, ObjectId handler) {
  const std::string_view given = mangled_type(program.objects[thrown]);
  const std::string_view wanted = handler ? mangled_type(program.objects[handler]) : "";
  if (given.starts_with('P'))
    return !handler || wanted.starts_with('P')
               ? pointer_caught_at(program, program.objects[thrown],
                                   handler ? pointee_of(wanted) : "")
               : std::vector<Offsets>();
  if (is_named_type(given))
    return !handler || is_named_type(wanted) ? base_offsets(program, thrown, wanted)
                                             : std::vector<Offsets>();
  // Any pointer takes `nullptr`, and a pointer to a member can gain qualifiers.
  const bool converts = given == "Dn" ? wanted.find_first_of("PM") == 0
                                      : given.starts_with('M') && wanted.starts_with('M');
  return !handler || given == wanted || converts ? std::vector{Offsets()} : std::vector<Offsets>();
}

bool always_catches(const Program &program, ObjectId thrown, ObjectId handler) {
  // A base among several may be private or ambiguous.
  for (size_t left = kMostBases; thrown && thrown != handler && left > 0; --left) {
    const Object &type_info = program.objects[thrown];
    if (library_class_derives(mangled_type(type_info), mangled_type(program.objects[handler])))
      return true;
    thrown = is_named_type(mangled_type(type_info)) && !has_many_bases(program, type_info)
                 ? only_part(program, type_info)
                 : ObjectId();
  }
  return thrown == handler;
}

} // namespace lfcpa
