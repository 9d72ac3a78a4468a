// Cuts sets into runs of locations, so that work on what they have in common is done once.
//
// A large program has thousands of sets of thousands of members, which differ in a few. Where a
// run ends depends only on the object there, so sets that agree on a stretch of objects have the
// same runs for it.
#pragma once

#include "solver/solution.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <unordered_map>

namespace lfcpa {

using RunId = Id<struct RunTag>;

class Runs {
public:
  const std::vector<RunId> &of(const Pointees &set);
  /// For locations that the solution did not make. They must be sorted.
  std::vector<RunId> of(std::span<const Location> locations);

  /// Sorted. All the locations of one object are in one run.
  std::span<const Location> operator[](RunId id) const { return runs_[id]; }

private:
  RunId intern(std::span<const Location> run);

  Table<RunId, std::vector<Location>> runs_;
  boost::unordered_flat_map<size_t, std::vector<RunId>> by_hash_;
  std::unordered_map<uint32_t, std::vector<RunId>> by_set_;
};

} // namespace lfcpa
