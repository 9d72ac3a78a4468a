// What every phase of the solver shares: the interned values, the count of work, and the meaning
// of the statements that involve no memory.
#pragma once

#include "memory/initial.h"
#include "memory/states.h"

#include <stdexcept>

namespace lfcpa {

/// Thrown when a phase passes its share of the budget; `solve` then takes the next fallback.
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
  /// What a load through `pointer` yields on account of its special objects alone.
  LocationSet loaded_from_special(LocationSet pointer);
  /// What a store of `size` bytes leaves in a cell. A narrow number is no part of any address.
  LocationSet stored(LocationSet value, int64_t size);
  /// Whether a set holds a number that is not a recorded one.
  bool holds_any_number(LocationSet set);
  /// `set` with its numbers as pointers: a recorded zero is null, and the others are `unknown`.
  LocationSet as_pointers(LocationSet set);

  const Program &program;
  uint64_t work = 0;
  uint64_t limit = UINT64_MAX;
  MemoryModel model;
  LocationSets sets;
  States states;
  InitialValues initial;

  const LocationSet unknown;
  const LocationSet number;
  const LocationSet approximated;
  /// Null, `?` and numbers: the values that are no object's address.
  const LocationSet plain;

private:
  LocationSet mix(std::span<const LocationSet> operands);
  /// `set` after arithmetic, which leaves no number recorded.
  LocationSet unrecorded(LocationSet set);
  /// `pointer` moved by each recorded number of `amount`, and by `step` if that holds anything
  /// else.
  LocationSet displace(LocationSet pointer, LocationSet amount, AccessId step);
  /// The other objects that a distance between `ends` can take `pointer` to.
  LocationSet across(LocationSet pointer, LocationSet ends);

  const LocationSet no_target_;
  const LocationSet no_origin_;
  const LocationSet opaque_;
  const AccessId any_byte_;
  const LocationSets::Fold vague_fold_;
};

/// Whether a statement only computes one register from its operands. `Phi` is not among them.
constexpr bool computes(Op op) {
  return op == Op::Assign || op == Op::Offset || op == Op::And || op == Op::Or || op == Op::Mix ||
         op == Op::Cast || op == Op::Allocate;
}

} // namespace lfcpa
