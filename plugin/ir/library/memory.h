// The memory that the C library owns, as objects: `<argv>`, `<FILE>`, `<passwd>`.
//
// Each stands for all memory of its kind, and starts out with all that the library ever puts
// there. So it is right without outside code having run, and leads only to more of the same:
//
//   stdout → <FILE> → <FILE>        <argv> → <argv text>        <group> → <group list> → <group
//   text>
#pragma once

#include "ir/library/fields.h"
#include "ir/library/linked.h"

#include <map>
#include <string>
#include <string_view>

namespace lfcpa {

/// The same pointer, as the initial value of those bytes.
inline Initializer covering(Initializer pointer, int64_t offset, int64_t size) {
  pointer.offset = offset;
  pointer.size = size;
  return pointer;
}

class LibraryMemory {
public:
  /// Where the program trusts types, this gives `stdout`, `environ` and their like a definition.
  LibraryMemory(Program &program, const Linked &linked, const Fields &fields);

  /// A pointer to `<name>`. `unknown` where the library gets it from the program's own `malloc`.
  Initializer pointer_to(std::string_view name);

  /// Whether what the C++ library allocates can come from the program's own allocator.
  bool is_the_programs() const { return !linked_.allocator_of("_Znwm").allocate.empty(); }

  /// The library's variable of that name, even if the program does not mention it. None if the
  /// library has no such variable.
  ObjectId variable(std::string_view name);

  /// Decides what outside code can reach. `shared`: there is outside code that uses this library.
  /// `open`: and it can be any code at all.
  void finish(bool shared, bool open);

private:
  Initializer place(const std::string &name);
  std::vector<Initializer> contents(const std::string &name);
  std::vector<Initializer> members(const std::string &name, TypeId record);
  TypeId record_named(const std::string &tag) const;
  void define(ObjectId id, std::string_view target, bool nullable);

  Program &program_;
  const Linked &linked_;
  const Fields &fields_;
  std::map<std::string, ObjectId> objects_;
  std::map<std::string_view, ObjectId> variables_;
  /// The variables that only this has given a definition.
  std::vector<ObjectId> adopted_;
};

} // namespace lfcpa
