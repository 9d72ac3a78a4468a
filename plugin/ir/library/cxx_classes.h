// The polymorphic classes of libstdc++, and the objects of them that the library owns.
//
// Their vtables lie in the library, so `e.what ()` or `buffer->sync ()` would be a call of outside
// code. Where types are trusted, each vtable that the program can meet gets its slots here. The
// functions in them have models like any other.
//
//   catch (std::out_of_range &e)     e → <std::out_of_range> → its vtable → std::logic_error::what
//
// All `define_` functions must run before the models are applied, which gives the slots bodies.
#pragma once

#include "ir/library/memory.h"

#include <map>
#include <span>
#include <string>
#include <string_view>

namespace lfcpa {

struct LibraryClass {
  /// As it follows `_ZTV` and `_ZTI`.
  std::string mangled;
  /// Qualified, without template arguments.
  std::string name;
  std::string base;
  /// The slots after the two destructors, by how each function's symbol ends. A leading `K` is for
  /// a `const` one, and `-` is the base's. `%`, `+` and `#` are `char_type`, `int_type` and a
  /// count. Empty if all are the base's.
  std::string_view virtuals;
  /// Almost any function of the library can throw it.
  bool common = false;

  /// Without its scope: how the models name it.
  std::string_view tag() const { return std::string_view(name).substr(name.rfind(':') + 1); }
};

std::span<const LibraryClass> library_classes();
/// Null if there is none. Of a narrow and a wide class, a tag names the narrow one.
const LibraryClass *class_mangled(std::string_view mangled);
const LibraryClass *class_tagged(std::string_view tag);
/// A class derives from itself.
bool derives_from(const LibraryClass &derived, const LibraryClass &base);

/// Makes an object a table of the library's, which nothing writes.
void define_table(Object &table, std::vector<Initializer> initializers, ObjectId fill);

class CxxClasses {
public:
  /// Defines the exceptions, error categories and `type_info` objects that the program names.
  CxxClasses(Program &program, const Linked &linked, LibraryMemory &memory);

  /// If not, nothing is defined, and every pointer given here is `unknown`.
  bool known() const { return known_; }

  /// What an object of the class has as its vtable pointer. `define_vtable` comes first.
  Initializer vtable(const LibraryClass &owner) const;
  void define_vtable(const LibraryClass &owner);
  /// That pointer, for the class of which this symbol is a constructor.
  Operand vtable_for(std::string_view constructor) const;

  /// The library's own objects of a class. For an exception, also of the common ones below it.
  Operand instance(const LibraryClass &owner) const;
  void define_instance(const LibraryClass &owner);

  /// The program's object for a function of the library's, which is added if it has none.
  ObjectId define_function(const std::string &symbol, const std::string &name);
  /// The program's object for a vtable that it only declares, or else a new one.
  ObjectId undefined_table(const std::string &symbol, const std::string &name);

private:
  void define_named(const std::string &symbol);
  ObjectId define_slot(const LibraryClass &owner, size_t index);
  void add_layout(const LibraryClass &owner);
  std::vector<Initializer> members_of(const LibraryClass &owner);

  Program &program_;
  const Linked &linked_;
  LibraryMemory &memory_;
  bool known_;
  std::map<std::string, ObjectId> functions_;
  std::map<const LibraryClass *, ObjectId> vtables_;
  std::map<const LibraryClass *, ObjectId> instances_;
};

} // namespace lfcpa
