// What memory holds before any statement has written it.
#pragma once

#include "memory/sets.h"
#include "memory/typed.h"

namespace lfcpa {

class InitialValues {
public:
  InitialValues(const MemoryModel &model, LocationSets &sets, TypedMemory &typed);

  /// The initializers that overlap a bounded region, and the object's fill unless they cover it.
  /// Those of a firm object are in the planes of its members.
  LocationSet of(const Region &region);
  /// All the initializers of an object.
  LocationSet of(ObjectId object);

private:
  std::span<const Initializer> near(ObjectId object, ByteRange bytes) const;
  bool covered(const Region &region) const;
  bool written_first(const Region &region) const;

  const MemoryModel &model_;
  const Program &program_;
  LocationSets &sets_;
  TypedMemory &typed_;
  /// The size of each object's longest initializer, which bounds a search by offset.
  Table<ObjectId, int64_t> longest_;
};

} // namespace lfcpa
