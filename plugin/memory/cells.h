// Cuts each object into cells: the runs of bytes that no access of the program tells apart.
//
// If `int *q[1000]` is accessed as `q[3]` and as `q[i]`, it has three cells: q[0..2], q[3] and
// q[4..999]. The ⊥ index then touches all three, and a store to `q[3]` can kill the second.
// An array of structs accessed as `a[i].f` and `a[i].g` has one cell for each member.
#pragma once

#include "memory/model.h"

#include <span>

namespace lfcpa {

using CellId = Id<struct CellTag>;

struct Cell {
  Region region;
  /// From its first byte to its last.
  ByteRange extent;
};

class Cells {
public:
  explicit Cells(const MemoryModel &model);

  /// Gives an object its cells. Call it once, with every region of it that is accessed.
  void cut(ObjectId object, std::span<const Region> accessed);

  const Cell &operator[](CellId id) const { return cells_[id]; }
  IdRange<CellId> ids() const { return cells_.ids(); }
  size_t size() const { return cells_.size(); }

  /// The cells that a bounded region may overlap, in order.
  std::vector<CellId> overlapping(const Region &region) const;

private:
  /// A stretch of an object that no access begins or ends in, with the cells that interleave there.
  struct Segment {
    ByteRange bytes;
    uint32_t first_cell;
    uint32_t end_cell;
  };

  void add_segment(ObjectId object, ByteRange bytes, std::span<const Region> strided);

  const MemoryModel &model_;
  Table<CellId, Cell> cells_;
  Table<ObjectId, std::vector<Segment>> segments_;
};

/// From the first byte of a bounded region to its last.
ByteRange extent_of(const Region &region);

} // namespace lfcpa
