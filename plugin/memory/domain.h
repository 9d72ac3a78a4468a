// The values that every phase of the solver shares, and what statements do to them: arithmetic, the
// way from a pointer to its bytes, and the passage of a value into memory and out of it.
#pragma once

#include "memory/bases.h"
#include "memory/initial.h"
#include "memory/states.h"

#include <stdexcept>

namespace lfcpa {

/// Thrown when the work passes `Domain::limit`.
struct OverBudget : std::runtime_error {
  OverBudget() : std::runtime_error("over budget") {}
};

struct Domain {
  Domain(const Program &program, Model kind);
  Domain(const Domain &) = delete;
  Domain &operator=(const Domain &) = delete;

  /// Counts work, and stops the phase if that passes `limit`.
  void spend(uint64_t amount) {
    work += amount;
    if (work > limit)
      throw OverBudget();
  }

  /// The result of a statement for which `computes` holds. `step` is its interned step.
  LocationSet compute(const Function &function, const Statement &statement, AccessId step,
                      std::span<const LocationSet> operands);

  /// Where an access through `pointer` can really go: not `?`, and not null.
  LocationSet targets(LocationSet pointer);
  /// `pointer` without the addresses that cannot have the access's member.
  LocationSet filter(LocationSet pointer, AccessId access);
  /// The paper's lval of one address: calls `visit(Footprint)`, with the plane in its location.
  template <class Visit>
  void lval(const Location &pointer, const Access &access, const Visit &visit) {
    if (access.unless_base && is_base(program, pointer, access.unless_base))
      return;
    for (const Location &kept : typed.filter(pointer, access))
      if (auto footprint = model.touch(kept, access)) {
        footprint->region.location.plane = typed.plane_at(kept, access);
        visit(*footprint);
      }
  }

  /// What a load in `plane` gets from memory that holds `contents`.
  LocationSet seen(LocationSet contents, PlaneId plane);
  /// What a store of `value` in `plane` leaves in memory.
  LocationSet kept(LocationSet value, PlaneId plane, const Access &access);
  /// The part of `pointer` whose memory a load has to look at.
  LocationSet loaded_through(LocationSet pointer, AccessId access);
  /// What a load through `pointer` yields that no cell holds.
  LocationSet loaded_from_special(LocationSet pointer, AccessId access);
  /// Whether `unknown` may stand for addresses that the pre-analysis has cut from the set.
  bool is_cut(LocationSet set) const { return overflowed && sets.holds(set, kApproximated); }
  /// Whether a set holds a number that is not a recorded one.
  bool holds_any_number(LocationSet set);
  /// `set` with its numbers as pointers: a recorded zero is null, and the others are `unknown`.
  LocationSet as_pointers(LocationSet set);

  const Program &program;
  uint64_t work = 0;
  uint64_t limit = UINT64_MAX;
  /// The pre-analysis has cut sets down, so a marked `unknown` may stand for any address.
  bool overflowed = false;
  MemoryModel model;
  TypedMemory typed;
  LocationSets sets;
  States states;
  InitialValues initial;

  const LocationSet unknown;
  const LocationSet number;
  const LocationSet null;
  const LocationSet near_null;
  const LocationSet approximated;
  /// Null and `?`, which no access passes.
  const LocationSet invalid;
  /// Null, `?` and numbers: the values that are no object's address.
  const LocationSet plain;
  /// Those, and the mark.
  const LocationSet no_address;
  /// Functions, and the objects that no store changes.
  const LocationSet read_only;

private:
  /// Such a load gives a number. Only that of a constant table is worth looking up.
  bool is_narrow_number(const Access &access) const {
    return access.view == View::Typed && access.size < program.pointer_size;
  }
  /// A narrow number is no part of any address, and is not kept.
  LocationSet narrowed(LocationSet value, const Access &access);
  /// The paper's rval of `pointer` + step.
  LocationSet advance(LocationSet pointer, AccessId step);
  LocationSet mix(std::span<const LocationSet> operands);
  /// `set` after arithmetic, which leaves no number recorded.
  LocationSet unrecorded(LocationSet set);
  /// `pointer` moved by each recorded number of `amount`, and by `step` if that holds anything
  /// else.
  LocationSet displace(LocationSet pointer, LocationSet amount, AccessId step);
  /// The other objects that a distance between `ends` can take `pointer` to.
  LocationSet across(LocationSet pointer, LocationSet ends);

  const LocationSet functions_;
  /// Constant text, which holds no address.
  const LocationSet literals_;
  const LocationSet no_target_;
  const LocationSet no_origin_;
  const LocationSet opaque_;
  const AccessId any_byte_;
  const LocationSets::Fold vague_fold_;
  const LocationSets::Fold filter_fold_;
  const LocationSets::Fold advance_fold_;
};

/// Whether a statement only computes one register from its operands. `Phi` is not among them.
constexpr bool computes(Op op) {
  return op == Op::Assign || op == Op::Offset || op == Op::And || op == Op::Or || op == Op::Mix ||
         op == Op::Cast || op == Op::Allocate;
}

} // namespace lfcpa
