// Solves a program from where it is entered: its start, its threads, and each function that the
// outside world can call.
//
// What those functions leave in retained memory is part of what every call of the outside world
// does, theirs too. So they are solved in rounds, until that is stable.
#pragma once

#include "solver/points_to.h"

namespace lfcpa {

/// The contexts that the solution reaches. `retained` is `Liveness::outside`.
ContextGraph solve_entry_points(const Setting &setting, const Plans &plans, Allowances &allowances,
                                CellSet retained);

} // namespace lfcpa
