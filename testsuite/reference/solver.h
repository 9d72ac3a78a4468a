// The reference solver: the paper's four equations, solved by round-robin iteration.
//
//   Lout = ∪ Lin of the successors        Ain  = (∪ Aout of the predecessors) | Lin
//   Lin  = (Lout − Kill) ∪ Ref            Aout = ((Ain − Kill × T) ∪ Def × Pointee) | Lout
//
// Two things are added. An edge carries nothing, in either direction, until it is reached. And a
// function is solved once for each value context: what is live at its exits, and the pairs at
// its entry. It is slow, and meant to be checked against the paper by eye.
#pragma once

#include "reference/extractors.h"

namespace lfcpa::reference {

/// The values at a statement, as the union over the contexts of the final solution.
struct Values {
  Extractors extractors;
  Holders lin, lout;
  Pairs ain, aout;
  /// The first operand, less what the statement's types rule out.
  Contents operand;
};

struct Result {
  /// Has an entry for each statement that is reached.
  std::map<Point, Values> values;
  /// An offset grew without end and was cut off, so the sets are only a lower bound.
  bool truncated = false;
  /// The program reads a local after its function has returned.
  bool undefined = false;
};

/// Solves from `program.start`. There is no result if more than `most_contexts` would be needed on
/// the way.
std::optional<Result> solve(const Program &program, Model model, const Premises &premises,
                            size_t most_contexts = 300);

} // namespace lfcpa::reference
