// The ranges that pairs of the linker's symbols bound, and whether each is a table of embedded
// entries. ir/tables.h says what becomes of such a table.
#pragma once

#include "elf/module.h"

namespace lfcpa::cli {

struct Bounded {
  /// The symbols at its ends that the units use.
  std::vector<std::string> bounds;
  uint64_t begin = 0;
  uint64_t end = 0;
  /// Empty unless it holds nothing but embedded variables with a `section` attribute, and zeros.
  std::vector<Place> entries;
  /// A number that divides each run of zeros; 0 if there is none.
  uint64_t padding = 0;
  /// Another symbol leads into it, or a bound is exported.
  bool shared = false;
};

/// Pairs are known by their names: `__start_x` and `__stop_x`, `x_begin` and `x_end`, `_sx` and
/// `_ex`.
std::vector<Bounded> find_bounded(const Module &module);

/// Whether `name` is at an end of one of `ranges`.
bool is_bound(const std::vector<Bounded> &ranges, const std::string &name);

} // namespace lfcpa::cli
