// What else is in the program, where that changes what a library function does.
//
// `fflush` writes the program's memory only if there is a `fmemopen`, and `strdup` calls the
// program's code only if that defines `malloc`.
#pragma once

#include "ir/program.h"

#include <initializer_list>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

/// The linker's name, or the source's if there is none.
inline const std::string &symbol_of(const Object &object) {
  return object.symbol.empty() ? object.name : object.symbol;
}

/// Whether the name is one of the C++ runtime's.
inline bool is_cxx(std::string_view symbol) {
  return symbol.starts_with("_Z") || symbol.starts_with("__cxa_") || symbol.starts_with("_Unwind_");
}

class Linked {
public:
  explicit Linked(const Program &program);

  /// The variable or function that the library would mean by this name, if the program has it.
  ObjectId find(std::string_view symbol) const;
  bool uses(std::initializer_list<std::string_view> symbols) const;

  bool replaces_malloc() const { return !c_.allocate.empty(); }

  /// The program's own functions that stand in for the library's.
  struct Allocator {
    std::vector<ObjectId> allocate;
    std::vector<ObjectId> release;
  };
  /// Those that the library function with this name can call.
  const Allocator &allocator_of(std::string_view symbol) const {
    return is_cxx(symbol) ? cxx_ : c_;
  }

  /// Whether a blocking call can unwind to a cleanup, because its thread was cancelled.
  bool cancels() const { return cancels_; }

  /// Whether some functions trust types and some do not.
  bool mixes_trust() const { return mixes_trust_; }

private:
  void add_defined(const Program &program, std::string_view names,
                   std::vector<ObjectId> &found) const;

  std::map<std::string, ObjectId, std::less<>> symbols_;
  Allocator c_;
  Allocator cxx_;
  bool cancels_ = false;
  bool mixes_trust_ = false;
};

} // namespace lfcpa
