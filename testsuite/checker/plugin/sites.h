// Finds the places at which a unit is checked. They are found in GIMPLE and only then looked up in
// the IR, so that an access that the translation missed is still a site.
#pragma once

#include "../tables/unit.h"
#include "gcc/translate.h"

namespace lfcpa::checker {

struct GimpleSite {
  Site site;
  /// For a block, its first statement.
  gimple *statement = nullptr;
  /// The memory reference of a load or store; for a call, an argument or a test, the pointer.
  tree reached = NULL_TREE;
};

/// Whether `function` has a GIMPLE body to instrument.
bool has_body(const Translation &translation, FunctionId function);

std::vector<GimpleSite> find_sites(const Translation &translation);

} // namespace lfcpa::checker
