// Cuts each object into cells: the runs of bytes that no access of the program tells apart.
//
// If `int *q[1000]` is accessed as `q[3]` and as `q[i]`, it has three cells: q[0..2], q[3] and
// q[4..999]. The ⊥ index then touches all three, and a store to `q[3]` can kill the second.
// An array of structs accessed as `a[i].f` and `a[i].g` has one cell for each member.
//
// An object that is accessed in very many ways, and never killed, is *layered* instead: each
// region that is written is a cell, and cells overlap. A store then adds to one cell however wide
// it is, and a load joins the layers that it meets, which gives the same sets.
#pragma once

#include "memory/region_index.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <memory>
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
  void add(ObjectId object, std::span<const Region> reads, std::span<const Region> writes,
           bool killable);
  /// Gives the object that was added last, and is not layered, the same cells again for its newest
  /// block.
  void add_newest(ObjectId object);

  bool has_newest(ObjectId object) const { return to_newest_[object] != 0; }
  /// The same bytes in the newest block, for a cell of the older ones.
  CellId newest(CellId older) const {
    return CellId(older.index + to_newest_[cells_[older].region.location.object]);
  }
  /// If so, its cells hold only what is stored, and nothing of its initial value.
  bool layered(ObjectId object) const { return layers_[object] != nullptr; }
  /// Whether a limit has left it with a cell that its accesses could tell into several.
  bool coarsened(ObjectId object) const { return coarse_[object]; }
  const Cell &operator[](CellId id) const { return cells_[id]; }
  IdRange<CellId> ids() const { return cells_.ids(); }
  size_t size() const { return cells_.size(); }

  /// The cells that a bounded region may overlap, in order. Unless the region is in the newest
  /// block, it can be in any.
  std::vector<CellId> overlapping(const Region &region) const;
  /// The cells that a store to it must add to.
  std::vector<CellId> receiving(const Region &region) const;

private:
  /// A stretch of an object that no access begins or ends in, with the cells that interleave there.
  struct Segment {
    ByteRange bytes;
    uint32_t first_cell;
    uint32_t end_cell;
  };

  void cut(ObjectId object, std::span<const Region> accessed);
  void add_segment(ObjectId object, ByteRange bytes, std::span<const Region> strided);

  const MemoryModel &model_;
  Table<CellId, Cell> cells_;
  Table<ObjectId, std::vector<Segment>> segments_;
  Table<ObjectId, std::unique_ptr<RegionIndex<CellId>>> layers_;
  Table<ObjectId, bool> coarse_;
  Table<ObjectId, uint32_t> to_newest_;
  boost::unordered_flat_map<Region, CellId, RegionHash> layer_of_;
};

} // namespace lfcpa
