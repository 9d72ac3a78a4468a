// The places at which a program is checked.
//
// They are found in GIMPLE and only then looked up in the IR, so an access that the translation
// missed is still a site, and fails when it runs.
#pragma once

#include "gcc/translate.h"

namespace lfcpa::checker {

enum class SiteKind : uint8_t {
  Load,
  Store,
  Call,
  /// A pointer that a modelled library function accesses memory through.
  Argument,
  /// The start of a basic block, which only has to count as reached.
  Block,
};

struct Site {
  SiteKind kind = SiteKind::Load;
  FunctionId function;
  /// For a block, its first statement.
  gimple *statement = nullptr;
  /// The memory reference of a load or store; for a call or an argument, the address.
  tree reached = NULL_TREE;
  /// The `Dereference` or `Call` that stands for it, or the start of the block.
  std::optional<Point> point;
};

/// Whether `function` has a GIMPLE body to instrument.
bool has_body(const Translation &translation, FunctionId function);

std::vector<Site> find_sites(const Translation &translation);

/// "file:line:column: load"
std::string describe(const Site &site, const Translation &translation);

} // namespace lfcpa::checker
