// Tells the C library's functions from others of the same name, by their types.
//
// Strict C leaves `connect` and `link` to the program, so only a declaration like
// `int connect(int, const struct sockaddr *, socklen_t)` means the library's.
#pragma once

#include "ir/program.h"

#include <span>
#include <string_view>

namespace lfcpa {

struct Prototype {
  /// The result, then the parameters before any `...`, as words:
  ///
  ///   void, int, float    no result; any integer; any floating-point or complex type
  ///   text, bytes         a pointer to `char`; that, or a pointer to `void`
  ///   ints, pointers      a pointer to a wider number; to a pointer
  ///   code                a pointer to a function
  ///   any                 a type that differs between systems, such as `pthread_t`
  ///   handle              a pointer to a type that the library keeps to itself, such as `FILE`
  ///   record              a pointer to any struct
  ///   struct:TAG          a pointer to that struct
  std::string_view words;
  /// Separated by spaces.
  std::string_view names;
};

/// In prototype_table.cc, which scripts/library-prototypes writes.
std::span<const Prototype> prototypes();

bool has_prototype(std::string_view symbol);

/// False if the library's function of that name has another type than `declared`.
bool agrees_with_library(const Program &program, std::string_view symbol, TypeId declared);

} // namespace lfcpa
