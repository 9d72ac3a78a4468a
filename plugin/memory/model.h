// The two memory models: where a step takes a pointer, and which bytes an access touches.
//
// With `int *q[10], *c`:
//                      addressable     paper
//   &q[3] + 5          q[8]            q.8
//   &q[3] + i          q[*]            q.⊥
//   &c + 5             c+40            T
#pragma once

#include "memory/layout.h"
#include "memory/location.h"

namespace lfcpa {

/// How a `Load` or `Store` reaches memory from its pointer.
struct Access {
  Step step;
  int64_t size = 0;
  bool bytewise = false;
  bool declared_pointers = false;
  bool stores = false;
  /// A store of a constant that is no object's address.
  bool no_pointer = false;
  bool weak = false;
  ObjectId first_value;
  TypeId unless_base;

  // Set by `TypedMemory::access_of`.
  View view = View::Untyped;
  /// `kAnyPlane` unless it is typed.
  PlaneId plane{0};
  /// The store of a copy between two types: what is in this plane goes into `plane` too.
  PlaneId converts;
  /// In a member array: the bytes that a constant index adds.
  std::optional<int64_t> index;
  /// Arithmetic over elements of `size` bytes: the plane at which each begins.
  PlaneId element;
  /// A plain `*p` whose pointer is not declared to point to that scalar, and so may be to any
  /// member.
  bool any_member = false;
  /// Addresses that cannot have the member are dropped.
  bool filters = false;
  /// It is of a number that shares its bytes with a pointer.
  bool number = false;
  /// The code names the object, so whatever type it uses is meant.
  bool by_name = false;
  /// `&p->f` for a scalar or an array of them: the result remembers the member.
  bool carries = false;

  bool is_copy() const { return view == View::Moved || view == View::Text; }
  static Access of(const Statement &statement);
  auto operator<=>(const Access &) const = default;
};

struct Footprint {
  /// Has a `Bounded` spread, and lies in the object as far as its size is known. The object is
  /// `kAnywhere` where the step gave T.
  Region region;
  /// The access surely covers all of the region, so a store can kill it.
  bool definite = false;
};

/// From the first byte of a bounded region to its last.
ByteRange extent_of(const Region &region);

struct RegionHash {
  size_t operator()(const Region &region) const;
};

/// Whether an object has bytes that the analysis follows: not a function, not a special object.
inline bool has_cells(const Object &object) {
  return object.kind != ObjectKind::Special && object.kind != ObjectKind::Function;
}

class MemoryModel {
public:
  MemoryModel(const Program &program, Model model);

  const Program &program() const { return program_; }
  const Layout &layout() const { return layout_; }
  Model kind() const { return model_; }

  /// Special objects and functions stay as they are.
  Location shift(const Location &from, const Step &step) const;

  /// `from & bits` or `from | bits`. Exact where only bits below the object's alignment change.
  Location mask(const Location &from, Op op, int64_t bits) const;

  /// None for an object without cells, and for an access wholly outside its object.
  std::optional<Footprint> touch(const Location &pointer, const Access &access) const;

private:
  Location shift_addressable(const Location &from, const Offsets &by) const;
  Location shift_paper(const Location &from, const Step &step) const;
  std::optional<Offsets> paper_arithmetic(const Location &from, const Step &step) const;
  std::optional<ByteRange> union_at(const Location &location) const;
  std::optional<ByteRange> home_of(const Location &location) const;

  const Program &program_;
  Model model_;
  Layout layout_;
};

} // namespace lfcpa
