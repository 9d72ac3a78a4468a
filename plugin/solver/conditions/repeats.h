// Finds the registers that surely hold a value which the function has had before.
//
//   if (job->done)        %1 = load job+8
//     job->done (job);    %2 = load job+8      the same value as %1, so not null
//
//   job->out = &a;        or set_out (job, &a)
//   use (job->out);       %3 = load job+16     just &a, whichever block `job` is
//
// A load is remembered up to a loop, a store that may overlap it, or a call that may store. Memory
// that other code can change at any time is never remembered.
#pragma once

#include "solver/sharing.h"

namespace lfcpa {

/// The functions that write nothing but their own locals on any way to a return, as getters do.
Table<FunctionId, bool> quiet_functions(const Program &program,
                                        std::span<const FunctionId> callees_first);

class Repeats {
public:
  /// What is known of the whole program.
  struct Given {
    /// The objects that can change between two statements.
    LocationSet unsteady;
    LocationSet heap;
    Table<FunctionId, bool> quiet;
    /// Null for a function whose turn has not come, as within a recursion.
    Table<FunctionId, const Repeats *> callees;
  };

  Repeats(Domain &domain, const PreAnalysis &pre, FunctionId id, const Given &given);

  /// The first register that held this value.
  RegisterId first(RegisterId reg) const { return first_[reg]; }
  /// For a load from the heap, the value that has just been stored there.
  std::optional<Operand> stored(RegisterId result) const;
  /// For a block with a `Test`, where the first operand was loaded, if memory still holds it.
  std::optional<Point> tested_load(BlockId block) const;

private:
  class Finder;

  /// A word of memory whose value is known.
  struct Word {
    const Statement *access;
    /// Where that is, which can be in a callee, and the last load that has repeated it.
    Point first;
    Point at;
    Operand base;
    Operand value;
  };

  /// What the function has stored wherever it returns, and the pointer that it returns there.
  std::vector<Word> left_;
  std::optional<Operand> result_;
  Table<RegisterId, RegisterId> first_;
  boost::unordered_flat_map<RegisterId, Operand> stored_;
  boost::unordered_flat_map<BlockId, Point> tested_loads_;
};

} // namespace lfcpa
