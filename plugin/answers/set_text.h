// A set as people read it: a small one whole, and a large one by kind and file.
#pragma once

#include "answers/answers.h"

namespace lfcpa::cli {

struct SetText {
  /// `{a, b, null}`, or for a large set `{null, unknown, ... 214 in all}`.
  std::string head;
  /// For a large set: `12 functions in elf.c: a, b, c and 9 more`.
  std::vector<std::string> groups;
};

/// With `whole`, no set counts as large.
SetText set_text(const Overview &overview, const PointeeSet &set, bool whole);

std::vector<std::string> names_of(const std::vector<Pointee> &members);

} // namespace lfcpa::cli
