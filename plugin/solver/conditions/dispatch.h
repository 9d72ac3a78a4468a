// Gives each target of a call only the objects that lead to it.
//
//   shape->area ();              %1 = load shape;  %2 = load %1+8;  call %2 (shape)
//
// With `shape → {circle, square}`, `Circle::area` is called with just `circle`, whose vtable holds
// it. The same goes for `dev->ops->read (dev)` in C.
#pragma once

#include "solver/conditions/repeats.h"

#include <map>

namespace lfcpa {

class Dispatch {
public:
  /// Null unless the callee is loaded through a pointer that is also an argument.
  static std::unique_ptr<Dispatch> of(Domain &domain, const PreAnalysis &pre,
                                      const Repeats &repeats, Point call);

  /// The pointer that the callee is loaded through, and the lane that gets it or a member of it.
  Operand object;
  size_t lane = 0;

  /// The part of `argument` that can go with a target, where `object` has the set `objects`.
  LocationSet argument_for(ObjectId target, LocationSet objects, LocationSet argument);

private:
  Dispatch(Domain &domain, const PreAnalysis &pre, FunctionId function)
      : domain_(domain), pre_(pre), function_(function) {}

  LocationSet callees(const Location &location);

  Domain &domain_;
  const PreAnalysis &pre_;
  FunctionId function_;
  /// The loads and offsets from the object to the callee.
  std::vector<Point> way_;
  std::map<Location, LocationSet> callees_;
  boost::unordered_flat_map<std::pair<ObjectId, LocationSet>, LocationSet> left_out_;
};

} // namespace lfcpa
