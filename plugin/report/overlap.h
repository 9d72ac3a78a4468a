// The measure `overlap`: of all pairs of a write and a read through a pointer, how many have sets
// with an object in common. Unlike the size of a set, it gets worse when objects are merged.
//
// With the writes {a} and {unknown}, the reads {a, b} and {c}, and only c escaped, two of the four
// pairs overlap: {a} with {a, b}, and {unknown} with {c}.
#pragma once

#include "solver/solution.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace lfcpa {

/// The objects of a set, sorted and each once. `null` and `?` are none.
std::vector<ObjectId> objects_in(const Pointees &set);

class Overlap {
public:
  /// Adds one dereference.
  void add(const Pointees &set, bool writes);

  uint64_t pairs() const { return writes_ * reads_; }
  /// `unknown` has an object in common with itself and all that has escaped, and T with any.
  uint64_t overlapping_pairs(const Solution &solution) const;

private:
  struct Uses {
    Pointees set;
    uint64_t writes = 0;
    uint64_t reads = 0;
  };
  /// By `Pointees::id`.
  boost::unordered_flat_map<uint32_t, Uses> uses_;
  uint64_t writes_ = 0;
  uint64_t reads_ = 0;
};

} // namespace lfcpa
