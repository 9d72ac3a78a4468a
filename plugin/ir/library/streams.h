// The stream objects of libstdc++, which lie in the program's own memory.
//
// Inline code finds the `basic_ios` within a stream by an offset in the library's vtable, and then
// follows its pointers. So the vtables get those offsets, and a stream that the library builds gets
// all the pointers that it will ever hold: to its own buffer, or to memory of the library's. All
// layouts are read from the program's types.
#pragma once

#include "ir/emit.h"
#include "ir/library/cxx_classes.h"
#include "ir/library/fields.h"

#include <map>
#include <optional>
#include <string_view>

namespace lfcpa {

/// The words of a buffer: a vtable pointer, the pointers of its two areas, a locale and a mode; and
/// then, if it is a string's, the pointer to the characters.
constexpr int64_t kAreaPointers = 6;
constexpr int64_t kGetPointer = 2;
constexpr int64_t kPutPointer = 5;
constexpr int64_t kStringWord = 9;

/// A class's name, without `struct`.
std::string_view tag_of(const Type &type);

class Streams {
public:
  Streams(Program &program, const Linked &linked, const Fields &fields, LibraryMemory &memory,
          CxxClasses &classes);

  /// Whether the models apply: types are trusted, and the program installs no facet of its own that
  /// a stream would hand itself to.
  bool standard() const { return standard_; }
  /// Whether the program derives a class from a buffer, which the library then has to call.
  bool derives_buffer() const { return derives_buffer_; }

  /// The `basic_ios` of an `istream` or `ostream`.
  Operand ios_of(Emitter &out, Operand stream) const;
  /// A pointer among the data members of `basic_ios` or `ios_base`.
  Operand load_member(Emitter &out, Operand ios, std::string_view name) const;
  /// A word of `basic_streambuf`.
  Operand load_word(Emitter &out, Operand buffer, int64_t index) const;
  void add_to_word(Emitter &out, Operand buffer, int64_t index, Operand value) const;
  /// The address of a data member of `basic_ios` or `ios_base`.
  Operand member_of_ios(Emitter &out, Operand ios, std::string_view name) const;

  /// What the constructor of that class does to pointers, but for attaching a buffer of the
  /// caller's. Returns a stream's own buffer, or null; and any other object itself.
  Operand construct(Emitter &out, Operand object, std::string_view name, bool wide) const;
  /// The buffer of a file or string stream.
  Operand own_buffer(Emitter &out, Operand stream, std::string_view name) const;

  /// `basic_ios::init`.
  void attach(Emitter &out, Operand ios, Operand buffer, bool wide) const;
  /// One `basic_ios` may get what another holds, but for the buffer.
  void take_state(Emitter &out, Operand to, Operand from, bool wide) const;
  /// From now on, the library can point the areas of one of its own buffers at the text.
  void use_buffer(Emitter &out, Operand buffer) const;
  /// The `std::ctype` of any locale.
  Operand ctype(Emitter &out, bool wide) const;

  /// `shared`: there is outside code, which can use `std::cout` and its like.
  void finish(bool shared) const;

private:
  /// The pointers that a word can hold.
  using Targets = std::vector<Initializer>;

  TypeId class_named(std::string_view name) const;
  /// The class as an access path. None if there are wide classes, whose members are other ones.
  TypeId path_in(std::string_view name) const;
  std::optional<int64_t> offset_of(std::string_view owner, std::string_view member) const;
  std::optional<int64_t> offset_in_ios(std::string_view member) const;
  int64_t ios_offset(std::string_view name) const;
  /// The store is weak until the caller says otherwise.
  Statement &store(Emitter &out, Operand object, std::string_view name, const Offsets &at,
                   Operand value) const;
  Statement &store_member(Emitter &out, Operand ios, std::string_view name, Operand value) const;
  Offsets place_in_ios(std::string_view member) const;
  void add_to_areas(Emitter &out, Operand buffer, Operand text) const;
  Targets facets(bool wide) const;
  Targets targets_of(const Field &field, std::string_view part, bool wide) const;
  /// Constructs an `ios_base`, a `basic_ios` or a buffer, but for its vtable pointer.
  void construct_part(Emitter &out, Operand part, std::string_view name, bool wide) const;
  void construct_buffer(Emitter &out, Operand buffer, std::string_view name, bool wide) const;

  void read_classes();
  void define_tables(bool wide);
  std::vector<Initializer> slots_of(std::string_view name, const std::string &mangled);
  void define_standard_streams(bool wide);
  Initializer define_standard_buffer(bool wide);

  Program &program_;
  const Linked &linked_;
  const Fields &fields_;
  LibraryMemory &memory_;
  CxxClasses &library_;
  std::map<std::string, TypeId, std::less<>> classes_;
  /// By class, and whether it is wide.
  std::map<std::pair<std::string_view, bool>, ObjectId> vtables_;
  std::vector<ObjectId> standard_streams_;
  bool standard_ = false;
  bool derives_buffer_ = false;
  bool has_wide_types_ = false;
  bool other_facets_ = false;
};

} // namespace lfcpa
