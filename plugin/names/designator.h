// From byte offsets back to C: the members and indices that lead to a place within a type.
//
// With `struct { int n; int *p[4]; }` and 8-byte pointers:
//   offset 24                    .p[2]
//   8, 16, 24 or 32              .p[*]
//   offset 4, which is padding   +4
//   any multiple of 4            .n and .p[*], or .* where only one designator is wanted
#pragma once

#include "memory/location.h"

#include <string>
#include <vector>

namespace lfcpa {

/// The memory that offsets count from.
struct Extent {
  TypeId type;
  int64_t size = kEndless;
  /// It can be an array of `type`, as a heap block can. The first element then has no index.
  bool repeats = false;
};

/// Which of the things that start at one address to name.
struct Wanted {
  /// The one of this type, else the outermost.
  TypeId type;
  /// If not 0, the one that an access of this size reads, and offsets within it are spelt out.
  int64_t access_size = 0;
  /// How many members a stride over a struct may be listed as.
  size_t limit = 1;
};

struct Designator {
  /// To append to the name of the whole; empty for the whole itself.
  std::string text;
  /// None where no member or element starts there.
  TypeId type;
};

/// At least one designator, and at most `wanted.limit`.
std::vector<Designator> designators(const Program &program, Model model, const Extent &extent,
                                    const Offsets &offsets, const Wanted &wanted);

/// The offsets that the name of a location stands for: a `Loose` walk is named as its array.
Offsets named_offsets(const Offsets &offsets);

} // namespace lfcpa
