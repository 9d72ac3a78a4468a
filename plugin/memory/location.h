// What a pointer can point to, and the two memory models that say how pointers move.
#pragma once

#include "ir/program.h"

namespace lfcpa {

enum class Model : uint8_t {
  /// Arithmetic moves within the object, and union members overlap by their bytes.
  Addressable,
  /// Arithmetic moves within an array and otherwise gives T; a union is one location.
  Paper,
};

/// An address, or with a stride the paper's ⊥. Special objects and functions have offset 0, but
/// for recorded numbers and `near_null`.
struct Location {
  ObjectId object;
  Offsets offsets;
  /// Within the solver: the member that the address was taken from, as in `&p->f`, where the
  /// object's type does not say. `kAnyPlane` and `kNumberPlane` stand for many. Never set in an
  /// answer.
  PlaneId plane;
  /// Within the solver and its cells: surely in the block that the object's site has made last.
  bool newest = false;
  auto operator<=>(const Location &) const = default;

  /// Null after arithmetic, which a test may or may not take for null.
  static Location near_null() { return {kNull, Offsets::at(1)}; }
  bool is_recorded() const {
    return object == kNumber && offsets.exact() && can_record(offsets.first - kRecordedZero);
  }
};

/// `size` bytes at each address of a location.
struct Region {
  Location location;
  int64_t size = 0;
  auto operator<=>(const Region &) const = default;
};

} // namespace lfcpa
