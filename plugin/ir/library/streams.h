// The stream objects of libstdc++, which lie in the program's own memory.
//
// Inline code finds the `basic_ios` within a stream by an offset in the library's vtable, and then
// follows its pointers. So the vtables get those offsets, and a stream that the library builds gets
// its pointers: to its own buffer, or `unknown`. All layouts are read from the program's types.
#pragma once

#include "ir/emit.h"
#include "ir/library/fields.h"
#include "ir/library/linked.h"

#include <map>
#include <optional>
#include <string_view>

namespace lfcpa {

class Streams {
public:
  Streams(Program &program, const Linked &linked, const Fields &fields);

  /// Whether no stream can hand its caller's memory to the program's own code: types are trusted,
  /// and the program derives no buffer and installs no facet.
  bool standard() const { return standard_; }

  /// The `basic_ios` of an `istream` or `ostream`.
  static Operand ios_of(Emitter &out, Operand stream);
  /// The address of a data member of `basic_ios`.
  Operand member_of_ios(Emitter &out, Operand ios, std::string_view name) const;

  /// What the constructor of that class does to pointers, but for attaching a buffer of the
  /// caller's. Returns a stream's own buffer, or null; and any other object itself.
  Operand construct(Emitter &out, Operand object, std::string_view name);
  /// The buffer of a file or string stream.
  Operand own_buffer(Emitter &out, Operand stream, std::string_view name) const;

  /// `basic_ios::init`.
  void attach(Emitter &out, Operand ios, Operand buffer) const;
  /// From now on, the library can point the buffer's areas at its text.
  static void use_buffer(Emitter &out, Operand buffer);

private:
  TypeId class_named(std::string_view name) const;
  std::optional<int64_t> offset_of(std::string_view owner, std::string_view member) const;
  int64_t ios_offset(std::string_view name) const;
  /// Constructs an `ios_base`, a `basic_ios` or a buffer.
  void construct_part(Emitter &out, Operand part, std::string_view name) const;
  /// None unless the program has the stream's class in full.
  ObjectId vtable_of(std::string_view name);
  ObjectId add_vtable(std::string_view name);
  std::vector<Initializer> base_offsets(std::string_view name) const;
  void define_tables(const Linked &linked);

  Program &program_;
  const Fields &fields_;
  std::map<std::string, TypeId, std::less<>> classes_;
  std::map<std::string, ObjectId, std::less<>> vtables_;
  bool standard_ = false;
};

} // namespace lfcpa
