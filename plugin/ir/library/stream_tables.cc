// What `Streams` adds to a program before any model is applied: the vtables of the streams, and the
// contents of `std::cout` and its like.
#include "ir/library/stream_classes.h"
#include "ir/library/streams.h"
#include "ir/type_queries.h"

namespace lfcpa {

std::vector<Initializer> Streams::slots_of(std::string_view name, const std::string &mangled) {
  const int64_t word = program_.pointer_size;
  const StreamClass &stream = *stream_named(name);
  const Initializer type_info = memory_.pointer_to("type_info");
  const ObjectId named = linked_.find("_ZTI" + mangled);
  std::vector<Initializer> slots;
  for (int64_t part = 0; part <= stream.last_part(); ++part) {
    const bool last = part == stream.last_part();
    const int64_t start = last ? ios_offset(name) : part * kSecondBase * word;
    int64_t at = part * kVtablePart * word;
    const auto add = [&](const Initializer &value) {
      slots.push_back(covering(value, std::exchange(at, at + word), word));
    };
    for (int64_t offset : {last ? -start : ios_offset(name) - start, -start})
      add({.target = kNumber, .target_offsets = Offsets::at(Operand::recorded(offset).value)});
    add(named ? Initializer{.target = named} : type_info);
    // A thunk has the amount by which it moves `this` in its name, or where that is found.
    const std::string thunk = part == 0 ? "_ZN"
                              : last    ? "_ZTv0_n" + std::to_string(kAddressPoint * word) + "_N"
                                        : "_ZThn" + std::to_string(start) + "_N";
    for (const char *kind : {"D1Ev", "D0Ev"})
      add({.target =
               library_.define_function(thunk + std::string(as_scope(mangled)) + kind,
                                        "std::" + std::string(name) + "::~" + std::string(name))});
  }
  return slots;
}

/// Inline constructors and destructors name a vtable, and a VTT. That lists the vtable's parts and
/// those of the tables that are in place during construction, which have the same offsets.
void Streams::define_tables(bool wide) {
  const int64_t word = program_.pointer_size;
  library_.define_instance(*class_mangled(in_width("St5ctypeIcE", wide)));
  for (const LibraryClass &each : library_classes())
    if (each.name.starts_with("std::basic_") && is_wide(each.mangled) == wide &&
        class_named(each.tag()))
      library_.define_vtable(each);
  for (const StreamClass &stream : kStreams) {
    if (!class_named(stream.name))
      continue;
    const std::string mangled = in_width(stream.mangled, wide);
    const std::string name = "std::" + std::string(stream.name);
    std::vector<Initializer> slots = slots_of(stream.name, mangled);
    const ObjectId vtable = library_.undefined_table("_ZTV" + mangled, name);
    define_table(program_.objects[vtable], slots, kNull);
    vtables_.emplace(std::pair(stream.name, wide), vtable);
    const ObjectId vtt = linked_.find("_ZTT" + mangled);
    if (!vtt || program_.objects[vtt].defined)
      continue;
    const ObjectId passing = library_.undefined_table("", name);
    std::erase_if(slots, [](const Initializer &slot) { return slot.target != kNumber; });
    define_table(program_.objects[passing], std::move(slots), kNull);
    std::vector<Initializer> entries;
    for (int64_t index = 0; index < std::ssize(stream.vtt); ++index)
      for (ObjectId table : {passing, vtable})
        entries.push_back({index * word, word, table,
                           Offsets::at(address_point(stream.vtt[index] - '0') * word)});
    define_table(program_.objects[vtt], std::move(entries), kNull);
  }
}

/// `sync_with_stdio` replaces the standard streams' buffers by those of files.
Initializer Streams::define_standard_buffer(bool wide) {
  const int64_t word = program_.pointer_size;
  std::vector<Initializer> contents;
  const auto add_class = [&](std::string_view mangled) {
    const LibraryClass &buffer = *class_mangled(in_width(mangled, wide));
    library_.define_vtable(buffer);
    contents.push_back(covering(library_.vtable(buffer), 0, word));
  };
  add_class("N" STDIO_BUFFER "E");
  if (linked_.uses({"_ZNSt8ios_base15sync_with_stdioEb"}))
    add_class(FILEBUF);
  for (const Initializer &text : {memory_.pointer_to("stream text"), Initializer{.target = kNull}})
    contents.push_back(covering(text, word, kAreaPointers * word));
  return {.target = program_.objects.add({.name = wide ? "<wide stdio buffer>" : "<stdio buffer>",
                                          .alignment = word,
                                          .many = true,
                                          .artificial = true,
                                          .fill = kNumber,
                                          .initializers = std::move(contents)})};
}

void Streams::define_standard_streams(bool wide) {
  const int64_t word = program_.pointer_size;
  const auto declared = [&](std::string_view name) {
    const std::string full = (wide ? "w" : "") + std::string(name);
    return linked_.find("_ZSt" + std::to_string(full.size()) + full);
  };
  std::optional<Initializer> buffer;
  for (std::string_view object : {"cout", "cerr", "clog", "cin"}) {
    const std::string_view name = object == "cin" ? "basic_istream" : "basic_ostream";
    const ObjectId id = declared(object);
    const auto vtable = vtables_.find({name, wide});
    if (!id || program_.objects[id].defined || vtable == vtables_.end())
      continue;
    if (!buffer)
      buffer = define_standard_buffer(wide);
    const int64_t ios = ios_offset(name);
    std::vector<Initializer> contents;
    const auto add = [&](std::optional<int64_t> offset, ObjectId target, int64_t at = 0) {
      if (offset)
        contents.push_back({ios + *offset, word, target, Offsets::at(at)});
    };
    add(-ios, vtable->second, address_point(0) * word);
    add(0, vtable->second, address_point(1) * word);
    for (const Field &field : fields_.of(class_named("basic_ios")))
      if (field.pointer && field.at.first != 0 && field.at.first != offset_in_ios("_M_streambuf"))
        for (const Initializer &target : targets_of(field, "basic_ios", wide))
          contents.push_back(covering(target, ios + field.at.first, field.at.span + word));
    add(offset_in_ios("_M_streambuf"), buffer->target);
    add(offset_in_ios("_M_word"), id, ios + offset_in_ios("_M_local_word").value_or(0));
    if (object == "cin" || object == "cerr")
      add(offset_in_ios("_M_tie"), declared("cout") ? declared("cout") : kUnknown);
    Object &stream = program_.objects[id];
    define_table(stream, std::move(contents), kNumber);
    stream.read_only = false;
    standard_streams_.push_back(id);
  }
}

void Streams::finish(bool shared) const {
  // Otherwise outside code finds nothing of the program's there.
  for (ObjectId id : standard_streams_)
    program_.objects[id].exported = shared && derives_buffer_;
}

} // namespace lfcpa
