#include "ir/library/streams.h"

#include "ir/library/accesses.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

struct StreamClass {
  std::string_view name;
  std::string_view mangled;
  /// For each entry of its VTT, the part of the vtable that it points to.
  std::string_view vtt;
  /// The member that is its buffer.
  std::string_view buffer;

  /// Whether an `ostream` follows its `istream`, and so has the second of three parts.
  bool has_both() const { return vtt.find('2') != std::string_view::npos; }
};

#define CHARS "IcSt11char_traitsIcE"
#define STRINGS "stringstream" CHARS "SaIcEEE"
constexpr StreamClass kStreams[] = {
    {"basic_istream", "Si", "01"},
    {"basic_ostream", "So", "01"},
    {"basic_iostream", "Sd", "0021221"},
    {"basic_ifstream", "St14basic_ifstream" CHARS "E", "0011", "_M_filebuf"},
    {"basic_ofstream", "St14basic_ofstream" CHARS "E", "0011", "_M_filebuf"},
    {"basic_fstream", "St13basic_fstream" CHARS "E", "0002122121", "_M_filebuf"},
    {"basic_istringstream", "NSt7__cxx1119basic_i" STRINGS, "0011", "_M_stringbuf"},
    {"basic_ostringstream", "NSt7__cxx1119basic_o" STRINGS, "0011", "_M_stringbuf"},
    {"basic_stringstream", "NSt7__cxx1118basic_" STRINGS, "0002122121", "_M_stringbuf"},
};

// All in words. An object points to the fourth word of a five-word part of its vtable, whose first
// word is the offset of the virtual base.
constexpr int64_t kAddressPoint = 3;
constexpr int64_t kVtablePart = 5;
/// Where an `iostream` has its `ostream`.
constexpr int64_t kSecondBase = 2;
/// A buffer has a vtable pointer, the pointers of its two areas, a locale and a mode; and then, if
/// it is a string's, the pointer to the characters.
constexpr int64_t kAreaPointers = 6;
constexpr int64_t kStringWord = 9;

const Operand kForeign = Operand::address(kUnknown);

const StreamClass *stream_named(std::string_view name) {
  const auto *found = std::ranges::find(kStreams, name, &StreamClass::name);
  return found == std::end(kStreams) ? nullptr : found;
}

std::string_view tag_of(const Type &type) {
  return std::string_view(type.name).substr(type.name.find(' ') + 1);
}

bool is_standard_buffer(std::string_view tag) {
  return tag == "basic_streambuf" || tag == "basic_filebuf" || tag == "basic_stringbuf";
}

bool derives_buffer(const Program &program, const Type &type) {
  return type.kind == TypeKind::Struct && !is_standard_buffer(tag_of(type)) &&
         std::ranges::any_of(type.members, [&](const Member &member) {
           return member.name.empty() && member.type &&
                  is_standard_buffer(tag_of(program.types[member.type]));
         });
}

/// What `initializers` do not cover stays `unknown`.
void define_table(Object &table, std::vector<Initializer> initializers) {
  table.defined = table.exported = table.read_only = true;
  table.fill = kUnknown;
  table.initializers = std::move(initializers);
}

Operand advanced(Emitter &out, Operand pointer, int64_t bytes) {
  return moved(out, pointer, Offsets::at(bytes));
}

Statement &store_word(Emitter &out, Operand pointer, int64_t index, Operand value) {
  return out.store(pointer, Offsets::at(index * word(out)), word(out), value);
}

void add_to_areas(Emitter &out, Operand buffer, Operand text) {
  out.store(buffer, Offsets::at(word(out)), kAreaPointers * word(out), text).weak = true;
}

} // namespace

Streams::Streams(Program &program, const Linked &linked, const Fields &fields)
    : program_(program), fields_(fields) {
  bool derives = false;
  for (TypeId id : program.types.ids()) {
    const Type &type = program.types[id];
    derives = derives || derives_buffer(program, type);
    const std::string_view tag = tag_of(type);
    if (type.kind != TypeKind::Struct || type.members.empty() || type.size >= kEndless ||
        (!tag.starts_with("basic_") && tag != "ios_base"))
      continue;
    // The wide forms have the same name. One of another size is not the library's `char` form.
    if (auto [entry, fresh] = classes_.emplace(tag, id);
        !fresh && size_of(program, entry->second) != type.size)
      entry->second = {};
  }
  standard_ = program.trusts_types && !linked.mixes_trust() && !derives &&
              offset_of("basic_ios", "_M_streambuf") &&
              !linked.uses({"_ZNSt6locale5_Impl16_M_install_facetEPKNS_2idEPKNS_5facetE"});
  if (standard_)
    define_tables(linked);
}

TypeId Streams::class_named(std::string_view name) const {
  const auto found = classes_.find(name);
  return found == classes_.end() ? TypeId() : found->second;
}

std::optional<int64_t> Streams::offset_of(std::string_view owner, std::string_view member) const {
  if (const TypeId type = class_named(owner))
    for (const Member &each : program_.types[type].members)
      if (each.name == member)
        return each.offset;
  return std::nullopt;
}

/// The virtual base comes last.
int64_t Streams::ios_offset(std::string_view name) const {
  return size_of(program_, class_named(name)) - size_of(program_, class_named("basic_ios"));
}

std::vector<Initializer> Streams::base_offsets(std::string_view name) const {
  const int64_t word = program_.pointer_size;
  const auto offset = [&](int64_t at, int64_t value) {
    return Initializer{at * word, word, kNumber, Offsets::at(Operand::recorded(value).value)};
  };
  std::vector<Initializer> offsets{offset(0, ios_offset(name))};
  if (stream_named(name)->has_both())
    offsets.push_back(offset(kVtablePart, ios_offset(name) - kSecondBase * word));
  return offsets;
}

ObjectId Streams::add_vtable(std::string_view name) {
  const ObjectId id = program_.objects.add({.name = "<" + std::string(name) + " vtable>",
                                            .alignment = program_.pointer_size,
                                            .many = true,
                                            .artificial = true});
  define_table(program_.objects[id], base_offsets(name));
  return id;
}

ObjectId Streams::vtable_of(std::string_view name) {
  if (!class_named(name))
    return {};
  ObjectId &vtable = vtables_[std::string(name)];
  if (!vtable)
    vtable = add_vtable(name);
  return vtable;
}

/// Inline constructors and destructors name a vtable, and a VTT. That lists the vtable's parts and
/// those of the tables that are in place during construction, which have the same offsets.
void Streams::define_tables(const Linked &linked) {
  const int64_t word = program_.pointer_size;
  for (const StreamClass &stream : kStreams) {
    if (!class_named(stream.name))
      continue;
    const auto declared = [&](const char *prefix) {
      const ObjectId id = linked.find(prefix + std::string(stream.mangled));
      return id && !program_.objects[id].defined ? id : ObjectId();
    };
    const ObjectId vtable = declared("_ZTV");
    if (vtable) {
      define_table(program_.objects[vtable], base_offsets(stream.name));
      vtables_.emplace(stream.name, vtable);
    }
    const ObjectId vtt = declared("_ZTT");
    if (!vtt)
      continue;
    const ObjectId passing = vtable ? add_vtable(stream.name) : vtable_of(stream.name);
    std::vector<Initializer> entries;
    for (int64_t index = 0; index < std::ssize(stream.vtt); ++index) {
      const int64_t part = stream.vtt[index] - '0';
      for (ObjectId table : {passing, vtable})
        if (table)
          entries.push_back({index * word, word, table,
                             Offsets::at((part * kVtablePart + kAddressPoint) * word)});
    }
    define_table(program_.objects[vtt], std::move(entries));
  }
}

Operand Streams::ios_of(Emitter &out, Operand stream) {
  const Operand vtable = out.load(stream, {}, word(out));
  const Operand amount = out.load(vtable, Offsets::at(-kAddressPoint * word(out)), word(out));
  const Operand ios = out.compute(Op::Offset, {stream, amount});
  out.last().step = {Offsets::every(word(out))};
  out.last().by_operand = true;
  return ios;
}

Operand Streams::member_of_ios(Emitter &out, Operand ios, std::string_view name) const {
  const auto offset = offset_of("basic_ios", name);
  return moved(out, ios, offset ? Offsets::at(*offset) : Offsets::every(word(out)));
}

Operand Streams::own_buffer(Emitter &out, Operand stream, std::string_view name) const {
  const StreamClass *known = stream_named(name);
  if (known == nullptr || known->buffer.empty())
    return Operand::address(kNull);
  const auto offset = offset_of(name, known->buffer);
  return moved(out, stream, offset ? Offsets::at(*offset) : Offsets::every(word(out)));
}

Operand Streams::construct(Emitter &out, Operand object, std::string_view name) {
  const StreamClass *stream = stream_named(name);
  if (stream == nullptr) {
    construct_part(out, object, name);
    return object;
  }
  const Operand buffer = own_buffer(out, object, name);
  const ObjectId vtable = vtable_of(name);
  if (!vtable) {
    out.add(Op::Call, {kForeign, object}).nothrow = true;
    return buffer;
  }
  store_word(out, object, 0, Operand::address(vtable, kAddressPoint * word(out)));
  if (stream->has_both())
    store_word(out, object, kSecondBase,
               Operand::address(vtable, (kVtablePart + kAddressPoint) * word(out)));
  construct_part(out, advanced(out, object, ios_offset(name)), "basic_ios");
  if (!is_null(buffer))
    construct_part(out, buffer, "basic" + std::string(stream->buffer.substr(2)));
  return buffer;
}

void Streams::construct_part(Emitter &out, Operand part, std::string_view name) const {
  const std::vector<Field> fields = fields_.of(class_named(name));
  if (fields.empty())
    out.add(Op::Call, {kForeign, part}).nothrow = true;
  const Operand null = Operand::address(kNull);
  const Operand foreign = out.any_of({kForeign, null});
  const bool is_buffer = is_standard_buffer(name);
  for (const Field &field : fields) {
    const bool unset = !is_buffer && (field.at.first == offset_of("basic_ios", "_M_streambuf") ||
                                      field.at.first == offset_of("basic_ios", "_M_tie"));
    if (field.pointer)
      out.store(part, field.at, field.size, unset ? null : foreign).weak = !field.at.exact();
  }
  // Each can also point into itself: at a short string, at a character that was put back, or at
  // the first array of `iword` and `pword`.
  const auto pushed_back = offset_of(name, "_M_pback");
  const auto words = offset_of("ios_base", "_M_word");
  const auto local_words = offset_of("ios_base", "_M_local_word");
  if (name == "basic_stringbuf")
    store_word(out, part, kStringWord, advanced(out, part, (kStringWord + 2) * word(out)));
  else if (pushed_back)
    add_to_areas(out, part, moved(out, part, Offsets::at(*pushed_back) + Offsets::elements(1, 2)));
  else if (!is_buffer && words && local_words)
    out.store(part, Offsets::at(*words), word(out), advanced(out, part, *local_words)).weak = true;
}

void Streams::attach(Emitter &out, Operand ios, Operand buffer) const {
  store_word(out, member_of_ios(out, ios, "_M_streambuf"), 0, buffer);
  for (const char *facet : {"_M_ctype", "_M_num_put", "_M_num_get"})
    store_word(out, member_of_ios(out, ios, facet), 0, kForeign).weak = true;
  use_buffer(out, buffer);
}

void Streams::use_buffer(Emitter &out, Operand buffer) {
  if (is_plain(buffer))
    return;
  // In a file's buffer that word is part of a lock, which no inline code reads.
  store_word(out, buffer, kStringWord, kForeign).weak = true;
  const Operand text = out.load(buffer, Offsets::at(kStringWord * word(out)), word(out));
  add_to_areas(out, buffer, moved(out, text, Offsets::every(1)));
}

} // namespace lfcpa
