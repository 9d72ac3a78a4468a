// Who can see each object, and when: what the pre-analysis says about recursion, the outside
// world and threads.
//
// The outside world reaches memory in two ways. What has *escaped* it reads and writes itself,
// and `unknown` stands for anything that it stores there. What is *retained*, reachable from a
// global that has not escaped, it can change only by calling an entry point; those changes are
// solved like any others. What a thread or signal handler can reach is *concurrent*, and has one
// set for the whole run.
#pragma once

#include "solver/contexts.h"

namespace lfcpa {

struct Sharing {
  /// `flat` is the pre-analysis's graph.
  Sharing(Domain &domain, const PreAnalysis &pre, const ContextGraph &flat);

  struct OfFunction {
    /// Its strongly connected part of the call graph. Callees have lower numbers.
    uint32_t component = 0;
    /// Its place in a postorder of the call graph.
    uint32_t rank = 0;
    bool recursive = false;
    /// It is recursive, or a recursive function can call it.
    bool within_recursion = false;
    /// While it is active, an entry point can start or an entry point's caller can go on.
    bool exposes = false;
  };
  struct OfObject {
    /// The object stands for one piece of memory at a time, so a store can kill its cells.
    bool one_cell = false;
    /// With `one_cell`: the function with each activation of which it begins and ends.
    FunctionId owner;
    bool retained = false;
    bool concurrent = false;
    /// Outside code can have written it before the program's start.
    bool written_early = false;
  };

  Table<FunctionId, OfFunction> functions;
  Table<ObjectId, OfObject> objects;
  /// Whether anything lands an exception, or a `longjmp`. If not, those exits are left out.
  std::array<bool, kExits> exit_matters{true, false, false};
  /// A signal handler can `longjmp`, and so from any point.
  bool jumps_anywhere = false;
  /// Outside code can call an entry point before the program's start.
  bool entered_early = false;
};

/// `roots`, and all objects reached from them through `contents(object)`.
template <class Contents>
LocationSet closure(Domain &domain, LocationSet roots, const Contents &contents) {
  LocationSets &sets = domain.sets;
  LocationSet all = LocationSet::Empty;
  for (LocationSet added = sets.objects(roots); added != LocationSet::Empty;) {
    all = sets.join(all, added);
    std::vector<LocationSet> found;
    sets.for_each_object(added, [&](ObjectId object) {
      if (has_cells(domain.program.objects[object]))
        found.push_back(sets.objects(contents(object)));
    });
    added = sets.without(sets.join(found), all);
  }
  return all;
}

} // namespace lfcpa
