// What an object's type says about the bytes at an offset.
#pragma once

#include "ir/program.h"

#include <optional>

namespace lfcpa {

/// The bytes [begin, end) of an object.
struct ByteRange {
  int64_t begin = 0;
  int64_t end = 0;
  bool operator==(const ByteRange &) const = default;
};

class Layout {
public:
  /// A member or element, or the object itself.
  struct Part {
    TypeId type;
    ByteRange bytes;
  };
  using Path = boost::container::small_vector<Part, 8>;

  explicit Layout(const Program &program);

  bool holds_pointer(TypeId type) const { return type && holds_pointer_[type]; }

  /// Whether a pointer of the type lies across two words.
  bool packs_pointer(TypeId type) const { return type && packs_pointer_[type]; }

  /// The parts around an offset, outermost first, down to a scalar or a union. A heap object
  /// larger than its type starts at the element that holds the offset.
  Path parts_at(ObjectId object, int64_t offset) const;

  /// The pointer-free array, or union with one, around an offset, in an object that has pointers.
  /// None where a part that holds pointers starts at that offset, since a walk over that whole
  /// part starts there too.
  std::optional<ByteRange> plain_array_at(ObjectId object, int64_t offset) const;

  /// Whether the member at an offset is indexed only by 0: the bucket that a hash table of
  /// libstdc++ keeps in itself, and points to as it would to an array.
  bool is_array_of_one(ObjectId object, int64_t offset) const;

  /// Whether the object's type has a pointer within `bytes`. May err towards true.
  bool pointer_within(ObjectId object, ByteRange bytes) const;

private:
  const Program &program_;
  Table<TypeId, bool> holds_pointer_;
  Table<TypeId, bool> packs_pointer_;
};

} // namespace lfcpa
