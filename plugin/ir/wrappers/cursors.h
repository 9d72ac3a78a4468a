// The shapes of a pool allocator, within one function. pools.h shows them.
#pragma once

#include "ir/wrappers/detect.h"
#include "ir/wrappers/places.h"

#include <optional>

namespace lfcpa {

/// The place that says where the next block is.
struct Cursor {
  enum class Kind : uint8_t {
    /// It points into a chunk.
    Pointer,
    /// It is a distance from the start of one.
    Count,
    /// It is the head of a free list.
    List,
  };
  Kind kind = Kind::Pointer;
  PlaceId place;
  /// The member that links a list; none if that is a plain `*(void **) block`.
  PlaceId link;
  auto operator<=>(const Cursor &) const = default;
};

/// A store that moves a cursor on.
struct Advance {
  Cursor cursor;
  const Statement *store = nullptr;
  /// By an amount that is no constant.
  bool varies = false;
};

/// A function that returns a block at a cursor, which it advances, or else a fresh one.
struct Carver {
  std::vector<Cursor> cursors;
  /// The statements that give what it returns: loads of a cursor, `Offset`s by a count, and
  /// allocations.
  std::vector<const Statement *> sources;
  /// Those it calls for a block, unless they are allocation wrappers.
  std::vector<FunctionId> relies_on;
  bool allocates = false;
  /// It returns an address behind a header.
  bool headed = false;
  /// The block may as well lie before the cursor's old place, as where a stack is popped.
  bool ambiguous = false;
  bool typed = false;
  bool takes_size = false;
};

/// The stores of a function that advance a pointer or a list in this place.
std::vector<Advance> advances(const Program &program, Places &places, FunctionId function,
                              PlaceId place);

/// Whether control can go from one statement to the other without repeating a loop.
bool precedes(const Function &function, const Statement *first, const Statement *second);

/// Whether a statement lies in a loop.
bool repeats(const Function &function, const Statement *statement);

std::optional<Carver> as_carver(const Program &program, Places &places, const Wrappers &wrappers,
                                FunctionId function);

} // namespace lfcpa
