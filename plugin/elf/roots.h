// The ways into a module that no unit shows: its entry point, `-init` and `-fini`, and addresses in
// data that assembly or a linker script made, such as a table of interrupt vectors.
#pragma once

#include "elf/bounds.h"

namespace lfcpa::cli {

struct Roots {
  std::vector<Place> entry;
  std::vector<Place> constructors;
  std::vector<Place> destructors;
  /// Something that we do not see has their address.
  std::set<Place> exported;
  /// Variables that the linker put in a section of their own, with the name of that.
  std::map<Place, std::string> in_own_section;
  /// What a vector table that is not embedded holds.
  std::set<Place> handlers;
  bool has_outside_handler = false;
  /// Code that such data leads to, and that is not embedded.
  std::set<std::string> outside_code;
};

Roots find_roots(const Module &module, const std::vector<Bounded> &ranges);

} // namespace lfcpa::cli
