// Picks the answers that are safe to optimize with. All else keeps GCC's own answer:
//
// - a pointer that is dead, or points to no object;
// - a set that holds `unknown`, a plain number, or memory that GCC names in a way of its own;
// - a definition or call that some context does not reach, since GCC may hoist it to where that
//   context does come;
// - a call that is not contained in the analysed bodies.
#pragma once

#include "solver/solution.h"

#include <memory>
#include <vector>

#include "gcc/translate.h"
#include "gcc/writeback/refine.h"

namespace lfcpa::writeback {

struct FunctionTargets {
  struct Call {
    gcall *statement = nullptr;
    /// Either may be null.
    const Targets *reads = nullptr;
    const Targets *writes = nullptr;
  };

  function *body = nullptr;
  std::vector<std::pair<tree, const Targets *>> pointers;
  std::vector<Call> calls;
  /// Owns what the lists above point to.
  std::vector<std::unique_ptr<Targets>> sets;
};

/// For each function that has a safe answer.
std::vector<FunctionTargets> safe_targets(const Translation &translation, const Solution &solution);

} // namespace lfcpa::writeback
