// Which calls stay within the bodies that were analysed.
//
// A library model says what a function does to pointers. It does not spell out what it does to
// `errno`, to streams or to other threads, so `Solution::effects` is the whole truth only for a
// call that never gets to assembly or to a function without a body.
#pragma once

#include "solver/solution.h"

#include "gcc/translate.h"

namespace lfcpa::writeback {

/// Whether a call touches no memory, or just what its arguments point to.
bool self_contained(const gcall *call);

class Containment {
public:
  Containment(const Translation &translation, const Solution &solution);

  /// For an `Op::Call`.
  bool contained(Point call) const;

private:
  const Solution *solution_;
  Table<FunctionId, char> leaves_;
};

} // namespace lfcpa::writeback
