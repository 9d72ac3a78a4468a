// Finds allocation wrappers: functions that hand their caller an object that they have allocated.
//
//   void *xmalloc(size_t n) { void *p = malloc(n); if (!p) die(); return p; }
//
// The object may leave as the result or through an out-parameter, and may come from another
// wrapper, called directly or through a pointer. A function that stores pointers into the object
// is a constructor, and one that stores it elsewhere is its owner: neither is a wrapper.
//
// A wrapper is only ever copied, which is sound for any function, so all of this is heuristic.
#pragma once

#include "ir/program.h"

#include <map>
#include <vector>

namespace lfcpa {

struct Wrapper {
  /// The allocations and calls whose objects it hands on. None if it is not a wrapper.
  std::vector<Point> sources;
  bool returns_fresh = false;
  /// Bit i: it stores the object through parameter i.
  uint32_t out_parameters = 0;
  /// It may hand on an address within the object, such as the one after a header.
  bool shifts = false;
  /// It may also return memory that is not from its sources.
  bool returns_other = false;
  size_t statements = 0;

  explicit operator bool() const { return !sources.empty(); }
};

class Wrappers {
public:
  /// The `declared` allocators are wrappers even if they construct or keep the object.
  Wrappers(const Program &program, const Table<FunctionId, bool> &declared);

  const Wrapper &operator[](FunctionId function) const { return wrappers_[function]; }
  bool is_address_taken(FunctionId function) const;

  /// The wrappers that a call may reach: its callee, or the address-taken ones of its shape.
  std::vector<FunctionId> reached_by(const Statement &call) const;

  /// `first` and the wrappers behind their sources, nearest first, as far as `statements` allows.
  std::vector<FunctionId> closure(std::vector<FunctionId> first, size_t statements) const;

private:
  const Program &program_;
  Table<FunctionId, Wrapper> wrappers_;
  Table<ObjectId, bool> taken_;
  /// The address-taken wrappers, by their number of parameters.
  std::map<size_t, std::vector<FunctionId>> by_arity_;
};

/// The body that a call names; none if it goes through a pointer or to the outside world.
FunctionId direct_callee(const Program &program, const Statement &call);

/// Whether the operation's result is its operand, or is computed from it.
bool forwards(Op op);

} // namespace lfcpa
