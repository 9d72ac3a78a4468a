// What guards do to sets. With `p → {?, null, a, heap}`:
//
//   p != NULL   {?, a, heap}        p != &a    {?, null, heap}
//   p == NULL   {?, null}           p == &a    {?, a, heap}
//   p->f        {a, heap}           p[i]       {null, a, heap}
//
// A heap object stands for a failed allocation too, and a pool can put it anywhere.
#pragma once

#include "solver/conditions/guards.h"

namespace lfcpa {

class Conditions {
public:
  /// Finds the guards of every reachable function.
  Conditions(Domain &domain, const PreAnalysis &pre, const Sharing &sharing);

  const Guards &of(FunctionId function) const { return *guards_[function]; }

  /// `set` under a guard and those around it. `value(Operand)` is the set of what they compare
  /// with.
  template <class Value>
  LocationSet narrow(LocationSet set, const Guards &guards, GuardId id, const Value &value) {
    if (!id)
      return set;
    const Guard &guard = guards[id];
    set = narrow(set, guards, guard.outer, value);
    return guard.kind == Guard::Kind::Accessed ? accessed(set, guard.accessed)
                                               : compared(set, guard, value(guard.other));
  }
  /// `set` under one guard, where `other` is the set of `Guard::other`. It may have parts.
  LocationSet compared(LocationSet set, const Guard &guard, LocationSet other);
  /// Whether a set has no value, so that control cannot come where it holds.
  bool is_void(LocationSet set) const {
    return set == LocationSet::Empty || set == domain_.approximated;
  }
  /// `set`, with null if one of its allocations can have failed.
  LocationSet with_failures(LocationSet set);

private:
  LocationSet accessed(LocationSet set, Accessed how);
  LocationSet equal_to_null(LocationSet set);
  LocationSet equal(LocationSet set, const Location &other);
  LocationSet unequal(LocationSet set, const Location &other);
  bool is_one_offset(const Location &location) const;
  bool is_solid(const Location &location) const;

  Domain &domain_;
  const Sharing &sharing_;
  LocationSet heap_;
  /// The objects that are never at address 0.
  LocationSet present_;
  LocationSets::Fold equal_fold_;
  LocationSets::Fold unequal_fold_;
  Guards::ByFunction guards_;
};

} // namespace lfcpa
