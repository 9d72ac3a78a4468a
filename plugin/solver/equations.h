// The paper's four equations. liveness.cc applies the first two, and points_to.cc the others.
//
// Two things are added. An edge carries nothing, in either direction, until it is reached. And
// the pairs are kept as a `State`: only what has changed since the function was entered.
#pragma once

#include "memory/states.h"

namespace lfcpa {

/// Lout = ∪ Lin of the successors. Adds one successor.
inline CellSet lout(States &states, CellSet so_far, CellSet successors_lin) {
  return states.unite(so_far, successors_lin);
}

/// Lin = (Lout − Kill) ∪ Ref.
inline CellSet lin(States &states, CellSet lout, CellSet kill, CellSet ref) {
  return states.unite(states.subtract(lout, kill), ref);
}

/// Ain = (∪ Aout of the predecessors) | Lin. Adds one predecessor.
inline State ain(States &states, State so_far, State predecessors_aout, CellSet lin) {
  return states.join(so_far, states.restrict(predecessors_aout, lin));
}

/// Aout = ((Ain − Kill × T) ∪ Def × Pointee) | Lout. `effect` has Kill and Def × Pointee within
/// Lout. The pairs of a cell that has just died go at the end of the block.
inline State aout(States &states, State ain, State effect) { return states.then(ain, effect); }

} // namespace lfcpa
