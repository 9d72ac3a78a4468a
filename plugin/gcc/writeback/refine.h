// Intersects GCC's points-to solutions for one function with ours.
//
// The two cannot be mixed set by set: GCC names a heap object by a number that it makes up each
// time, or by the flags `nonlocal` and `escaped`, and we name it by its site. But GCC only ever
// asks three things of a solution, and `refine` builds solutions that answer each with "yes" just
// where both analyses do:
//
//   Does it hold this declaration?   It lists the declarations that are in both sets.
//   Does it outlive the function?    A flag, set if both say so.
//   Does it meet that solution?      Two that may overlap by both analyses, and share no
//                                    declaration, get a made-up number in common: a token.
//
// With p → {a, heap@3}, q → {heap@3}, r → {b}, no answer for s, and `nonlocal` for all in GCC:
//
//   p = {a, t}    q = {t}    r = {b}    s = nonlocal + {t}
//
// A solution without an answer of ours keeps all it had, and gains only tokens that it shares
// with solutions that it already met. So no alias query gets a worse answer than before.
#pragma once

#include "ir/id.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <span>
#include <vector>

#include "gcc/gcc.h"

namespace lfcpa::writeback {

/// All that a pointer can reach, or a call can touch, as one function sees it.
struct Targets {
  /// Sorted.
  std::vector<ObjectId> objects;
  /// The globals, under all their aliases, and the function's own locals.
  std::vector<tree> declarations;
  /// There is memory besides: the heap, literals, or the locals of another activation.
  bool nameless = false;
  /// There is a function among it.
  bool code = false;
};

/// One of GCC's solutions.
struct Slot {
  pt_solution *solution = nullptr;
  /// Null where we have no answer.
  const Targets *targets = nullptr;
  bool of_call = false;
};

/// What went into a refined solution.
struct Refined {
  const Targets *targets = nullptr;
  /// For a call, GCC's own answer, with the tokens that make it fit the others.
  pt_solution fallback{};
};

/// By `pt_solution::vars`. GCC copies that pointer wherever it holds a solution to be valid for a
/// new name or call, so this finds our answer again after any transformation.
using RefinedSets = boost::unordered_flat_map<bitmap, Refined>;

/// The `DECL_PT_UID`s of declarations, as opposed to GCC's made-up numbers.
using DeclarationUids = boost::unordered_flat_set<unsigned>;

/// Rewrites the slots, which must be all the solutions of `cfun`. Changes nothing, and returns
/// nothing, if there are too many distinct ones to compare in pairs.
RefinedSets refine(std::span<const Slot> slots, const DeclarationUids &globals);

} // namespace lfcpa::writeback
