// What a load or a store touches, and whether two of them meet, by the solver's own rules.
//
// Under `types=trust` two accesses to the same bytes meet only if the members that they name may
// alias. The solution keeps no record of that, so it is worked out again from the statements.
#pragma once

#include "memory/typed.h"
#include "solver/solution.h"

namespace lfcpa::cli {

class Touches {
public:
  /// With `any_plane`, it goes by bytes alone.
  Touches(const Solution &solution, bool any_plane);
  Touches(const Touches &) = delete;

  const MemoryModel &model() const { return model_; }
  Planes &planes() { return typed_.planes(); }

  Access access_at(Point access);
  PlaneId plane(const Location &pointer, const Access &access);
  /// As `MemoryModel::touch`, with the plane set in the region.
  std::optional<Footprint> touch(const Location &pointer, const Access &access);
  bool meet(const Region &a, const Region &b);

private:
  MemoryModel model_;
  TypedMemory typed_;
  bool any_plane_;
};

inline bool share_bytes(const Region &a, const Region &b) {
  return a.location.object == b.location.object &&
         overlaps(a.location.offsets, a.size, b.location.offsets, b.size);
}

} // namespace lfcpa::cli
