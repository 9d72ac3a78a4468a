// Finds the registers that surely hold a value which the function has had before.
//
//   if (job->done)        %1 = load job+8
//     job->done (job);    %2 = load job+8      the same value as %1, so not null
//
//   job->out = &a;
//   use (job->out);       %3 = load job+16     just &a, whichever block `job` is
//
// A load is remembered along straight code and into branches, up to a call or a store that may
// overlap it. Memory that other code can change at any time is never remembered.
#pragma once

#include "solver/sharing.h"

namespace lfcpa {

class Repeats {
public:
  /// `unsteady` has the objects that can change between two statements.
  Repeats(Domain &domain, const PreAnalysis &pre, FunctionId id, LocationSet unsteady,
          LocationSet heap);

  /// The first register that held this value.
  RegisterId first(RegisterId reg) const { return first_[reg]; }
  /// For a load from the heap, the value that has just been stored there.
  std::optional<Operand> stored(RegisterId result) const;
  /// For a block with a `Test`, where the first operand was loaded, if memory still holds it.
  std::optional<Point> tested_load(BlockId block) const;

private:
  class Finder;

  Table<RegisterId, RegisterId> first_;
  boost::unordered_flat_map<RegisterId, Operand> stored_;
  boost::unordered_flat_map<BlockId, Point> tested_loads_;
};

} // namespace lfcpa
