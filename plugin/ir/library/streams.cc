#include "ir/library/streams.h"

#include "ir/library/accesses.h"
#include "ir/library/paths.h"
#include "ir/library/stream_classes.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

using Tags = std::initializer_list<std::string_view>;

bool is_buffer(std::string_view tag) {
  return tag == "basic_streambuf" || tag == "basic_filebuf" || tag == "basic_stringbuf";
}

bool derives(const Program &program, const Type &type, Tags bases) {
  return type.kind == TypeKind::Struct && std::ranges::count(bases, tag_of(type)) == 0 &&
         std::ranges::any_of(type.members, [&](const Member &member) {
           return member.name.empty() && member.type &&
                  std::ranges::count(bases, tag_of(program.types[member.type])) != 0;
         });
}

/// Whether it is a `basic_ios` or a `basic_streambuf` for characters of more than a byte.
bool is_for_wide_text(const Program &program, const Type &type) {
  return std::ranges::any_of(type.members, [&](const Member &member) {
    const TypeId pointee = target_type(program, member.type);
    return (member.name == "_M_fill" || member.name == "_M_in_beg") &&
           size_of(program, pointee ? pointee : member.type) != 1;
  });
}

Operand advanced(Emitter &out, Operand pointer, int64_t bytes) {
  return moved(out, pointer, Offsets::at(bytes));
}

Operand any_of(Emitter &out, const std::vector<Initializer> &targets) {
  Operands all;
  for (const Initializer &each : targets)
    all.push_back(each.target_offsets.exact()
                      ? Operand::address(each.target, each.target_offsets.first)
                      : moved(out, Operand::address(each.target), each.target_offsets));
  return out.any_of(all);
}

} // namespace

std::string_view tag_of(const Type &type) {
  return std::string_view(type.name).substr(type.name.find(' ') + 1);
}

Streams::Streams(Program &program, const Linked &linked, const Fields &fields,
                 LibraryMemory &memory, CxxClasses &classes)
    : program_(program), linked_(linked), fields_(fields), memory_(memory), library_(classes) {
  read_classes();
  if (!standard_)
    return;
  const bool uses_wide = std::ranges::any_of(program.objects, [](const Object &object) {
    return is_wide(object.symbol) || object.symbol.starts_with("_ZSt5wc") ||
           object.symbol == "_ZSt4wcin";
  });
  for (bool wide : {false, true}) {
    if (wide && !uses_wide)
      break;
    define_tables(wide);
    // Other units can give them any buffer.
    if (program.closed)
      define_standard_streams(wide);
  }
}

void Streams::read_classes() {
  bool derives_facet = false;
  for (TypeId id : program_.types.ids()) {
    const Type &type = program_.types[id];
    derives_buffer_ =
        derives_buffer_ ||
        derives(program_, type, {"basic_streambuf", "basic_filebuf", "basic_stringbuf"});
    derives_facet =
        derives_facet ||
        derives(program_, type, {"ctype", "codecvt", "num_get", "num_put", "time_get", "time_put"});
    const std::string_view tag = tag_of(type);
    if (type.kind != TypeKind::Struct || type.members.empty() || type.size >= kEndless ||
        (!tag.starts_with("basic_") && tag != "ios_base"))
      continue;
    has_wide_types_ = has_wide_types_ || is_for_wide_text(program_, type);
    // The wide forms have the same name. Where they have the same size, they have the same layout.
    if (auto [entry, fresh] = classes_.emplace(tag, id);
        !fresh && size_of(program_, entry->second) != type.size)
      entry->second = {};
  }
  const bool installs =
      linked_.uses({"_ZNSt6locale5_Impl16_M_install_facetEPKNS_2idEPKNS_5facetE"});
  other_facets_ = installs || !program_.closed;
  standard_ = library_.known() && offset_in_ios("_M_streambuf") && !(installs && derives_facet);
}

TypeId Streams::class_named(std::string_view name) const {
  const auto found = classes_.find(name);
  return found == classes_.end() ? TypeId() : found->second;
}

TypeId Streams::path_in(std::string_view name) const {
  return has_wide_types_ ? TypeId() : class_named(name);
}

std::optional<int64_t> Streams::offset_of(std::string_view owner, std::string_view member) const {
  if (const TypeId type = class_named(owner))
    for (const Member &each : program_.types[type].members)
      if (each.name == member)
        return each.offset;
  return std::nullopt;
}

std::optional<int64_t> Streams::offset_in_ios(std::string_view member) const {
  const auto offset = offset_of("basic_ios", member);
  return offset ? offset : offset_of("ios_base", member);
}

/// The virtual base comes last.
int64_t Streams::ios_offset(std::string_view name) const {
  return size_of(program_, class_named(name)) - size_of(program_, class_named("basic_ios"));
}

Offsets Streams::place_in_ios(std::string_view member) const {
  const auto offset = offset_in_ios(member);
  return offset ? Offsets::at(*offset) : Offsets::every(program_.pointer_size);
}

Statement &Streams::store(Emitter &out, Operand object, std::string_view name, const Offsets &at,
                          Operand value) const {
  Statement &store = out.store(object, at, word(out), value);
  set_path(program_, store, path_in(name));
  store.weak = true;
  return store;
}

Statement &Streams::store_member(Emitter &out, Operand ios, std::string_view name,
                                 Operand value) const {
  return store(out, ios, "basic_ios", place_in_ios(name), value);
}

Operand Streams::load_member(Emitter &out, Operand ios, std::string_view name) const {
  const Operand value = out.load(ios, place_in_ios(name), word(out));
  set_path(program_, out.last(), path_in("basic_ios"));
  return value;
}

Operand Streams::load_word(Emitter &out, Operand buffer, int64_t index) const {
  const Operand value = out.load(buffer, Offsets::at(index * word(out)), word(out));
  set_path(program_, out.last(), path_in("basic_streambuf"));
  return value;
}

void Streams::add_to_word(Emitter &out, Operand buffer, int64_t index, Operand value) const {
  store(out, buffer, "basic_streambuf", Offsets::at(index * word(out)), value);
}

void Streams::add_to_areas(Emitter &out, Operand buffer, Operand text) const {
  for (int64_t index = 1; index <= kAreaPointers; ++index)
    add_to_word(out, buffer, index, text);
}

Operand Streams::ios_of(Emitter &out, Operand stream) const {
  const Operand vtable = out.load(stream, {}, word(out));
  // All pointers to vtables are the same member.
  set_path(program_, out.last(), class_named("ios_base"));
  const Operand amount = out.load(vtable, Offsets::at(-kAddressPoint * word(out)), word(out));
  const Operand ios = out.compute(Op::Offset, {stream, amount});
  out.last().step = {Offsets::every(word(out))};
  out.last().by_operand = true;
  return ios;
}

Operand Streams::member_of_ios(Emitter &out, Operand ios, std::string_view name) const {
  return moved(out, ios, place_in_ios(name));
}

Operand Streams::own_buffer(Emitter &out, Operand stream, std::string_view name) const {
  const StreamClass *known = stream_named(name);
  if (known == nullptr || known->buffer.empty())
    return Operand::address(kNull);
  const auto offset = offset_of(name, known->buffer);
  return moved(out, stream, offset ? Offsets::at(*offset) : Offsets::every(word(out)));
}

Streams::Targets Streams::facets(bool wide) const {
  const LibraryClass &ctype = *class_mangled(in_width("St5ctypeIcE", wide));
  Targets targets{{.target = library_.instance(ctype).object()}};
  if (other_facets_)
    targets.push_back({.target = kUnknown});
  return targets;
}

Operand Streams::ctype(Emitter &out, bool wide) const { return any_of(out, facets(wide)); }

Streams::Targets Streams::targets_of(const Field &field, std::string_view part, bool wide) const {
  const auto is = [&](const char *member) {
    return !is_buffer(part) && field.at.first == offset_in_ios(member);
  };
  const Initializer null{.target = kNull};
  const TypeId target = target_type(program_, field.pointer);
  if (is("_M_ctype")) {
    Targets targets = facets(wide);
    targets.push_back(null);
    return targets;
  }
  if (!target || is("_M_streambuf") || is("_M_tie") || is("_M_word"))
    return {null};
  if (!is_number_type(program_, target))
    return {memory_.pointer_to("stream state"), null};
  return part == "basic_streambuf" ? Targets{null}
                                   : Targets{memory_.pointer_to("stream text"), null};
}

Operand Streams::construct(Emitter &out, Operand object, std::string_view name, bool wide) const {
  const StreamClass *stream = stream_named(name);
  if (is_buffer(name))
    construct_buffer(out, object, name, wide);
  else if (stream == nullptr)
    construct_part(out, object, name, wide);
  if (stream == nullptr)
    return object;
  const Operand buffer = own_buffer(out, object, name);
  const auto vtable = vtables_.find({stream->name, wide});
  if (vtable == vtables_.end()) {
    out.add(Op::Call, {Operand::address(kUnknown), object}).nothrow = true;
    return buffer;
  }
  const auto set_vtable = [&](int64_t offset, int64_t part) {
    const Operand table = Operand::address(vtable->second, address_point(part) * word(out));
    store(out, object, name, Offsets::at(offset), table).weak = false;
  };
  set_vtable(0, 0);
  if (stream->has_both())
    set_vtable(kSecondBase * word(out), 1);
  set_vtable(ios_offset(name), stream->last_part());
  const Operand ios = advanced(out, object, ios_offset(name));
  construct_part(out, ios, "basic_ios", wide);
  if (!is_null(buffer))
    construct_buffer(out, buffer, stream->buffer_class(), wide);
  return buffer;
}

void Streams::construct_part(Emitter &out, Operand part, std::string_view name, bool wide) const {
  const std::vector<Field> fields = fields_.of(class_named(name));
  if (fields.empty())
    out.add(Op::Call, {Operand::address(kUnknown), part}).nothrow = true;
  for (const Field &field : fields)
    if (field.pointer && field.at.first != 0)
      store(out, part, name, field.at, any_of(out, targets_of(field, name, wide))).weak =
          !field.at.exact();
  // `iword` and `pword` start with an array within the stream.
  if (!is_buffer(name) && offset_in_ios("_M_word"))
    store_member(out, part, "_M_word", member_of_ios(out, part, "_M_local_word"));
}

void Streams::construct_buffer(Emitter &out, Operand buffer, std::string_view name,
                               bool wide) const {
  const LibraryClass &own = *class_mangled(in_width(class_tagged(name)->mangled, wide));
  store(out, buffer, name, {}, any_of(out, {library_.vtable(own)})).weak = false;
  construct_part(out, buffer, name, wide);
  // Each can also point into itself: at a short string, or at a character that was put back.
  if (name == "basic_stringbuf") {
    const Operand text = advanced(out, buffer, (kStringWord + 2) * word(out));
    store(out, buffer, name, Offsets::at(kStringWord * word(out)), text);
    add_to_areas(out, buffer, moved(out, text, Offsets::every(1)));
  } else if (const auto pushed_back = offset_of(name, "_M_pback")) {
    // The narrow and the wide class have it at different bytes of one word.
    const int64_t start = *pushed_back - *pushed_back % word(out);
    add_to_areas(out, buffer,
                 moved(out, buffer, Offsets::at(start) + Offsets::elements(1, word(out) + 1)));
  }
}

void Streams::attach(Emitter &out, Operand ios, Operand buffer, bool wide) const {
  store_member(out, ios, "_M_streambuf", buffer).weak = false;
  store_member(out, ios, "_M_ctype", ctype(out, wide));
  // Otherwise each operation calls the buffer's own functions, which know its class.
  if (!derives_buffer_)
    use_buffer(out, buffer);
}

void Streams::take_state(Emitter &out, Operand to, Operand from, bool wide) const {
  store_member(out, to, "_M_tie", load_member(out, from, "_M_tie"));
  store_member(out, to, "_M_ctype", ctype(out, wide));
  const Operand words = load_member(out, from, "_M_word");
  store_member(out, to, "_M_word", words);
  constexpr int64_t kLocalWords = 8;
  const Offsets each = Offsets::elements(2 * word(out), kLocalWords);
  const Operand value = out.load(words, each, word(out));
  store(out, to, "basic_ios", place_in_ios("_M_local_word") + each, value);
  // A callback is given whichever stream has it.
  if (linked_.uses({"_ZNSt8ios_base17register_callbackEPFvNS_5eventERS_iEi"}))
    out.add(Op::Escape, {to});
}

void Streams::use_buffer(Emitter &out, Operand buffer) const {
  if (is_plain(buffer))
    return;
  // In a file's buffer that word is part of a lock, which no inline code reads.
  const Offsets string = Offsets::at(kStringWord * word(out));
  out.store(buffer, string, word(out), any_of(out, {memory_.pointer_to("stream text")})).weak =
      true;
  add_to_areas(out, buffer, moved(out, out.load(buffer, string, word(out)), Offsets::every(1)));
}

} // namespace lfcpa
