// What the shipped solver settles before it solves any equation, read from its own pre-analysis.
#pragma once

#include "reference/extractors.h"

namespace lfcpa::test {

struct Settled {
  reference::Premises premises;
  /// An offset stands for more than the equations give: a step whose result seems to come back to
  /// it is taken for any number of steps, or a set has saturated.
  bool widens = false;
};

Settled settled_for(const Program &program, Model model);

} // namespace lfcpa::test
