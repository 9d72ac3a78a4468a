// Where the stacks of a program start.
#pragma once

#include "stack/code.h"
#include "stack/sites.h"
#include "stack/stack.h"

namespace lfcpa::cli {

struct StackStart {
  StackKind kind = StackKind::Entry;
  std::string name;
  Position started;
  /// The ways in: one function in each of its contexts. Empty where only `name` is known, as the
  /// symbol of a function in assembly.
  std::vector<CallSite> calls;
  /// What such a function calls back.
  std::vector<ContextId> callbacks;
};

std::vector<StackStart> find_starts(const Input &input, const Solution &solution,
                                    const Names &names, const FinalCode &code, CallSites &sites);

} // namespace lfcpa::cli
