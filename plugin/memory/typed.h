// What `types=trust` concludes about one address and one access. docs/types.md has the rules.
//
// With `struct job { int id; char *name; } j` and `struct log { char *a, *b; } l`, at `p->name`:
//
//   p → j              stays, and the access is in the plane of `job.name`
//   p → l              is dropped: `l` is firm, and has no `job.name` at offset 8
//   p → any byte of j  is snapped to the start of `j`
#pragma once

#include "memory/model.h"
#include "memory/planes.h"

namespace lfcpa {

using Locations = boost::container::small_vector<Location, 2>;

class TypedMemory {
public:
  explicit TypedMemory(const MemoryModel &model);

  Planes &planes() { return planes_; }

  /// `Access::of`, with the planes of the statement's path. For a `Load`, `Store`, `Dereference`
  /// or `Offset`.
  Access access_of(const Function &function, const Statement &statement);

  /// What is left of a pointer at an access: nothing, itself, or the places where it fits.
  Locations filter(const Location &pointer, const Access &access);
  /// The plane in which an access through a filtered pointer takes place.
  PlaneId plane_at(const Location &pointer, const Access &access);
  /// That plane, if it is the same for every pointer.
  PlaneId only_plane(const Access &access);
  /// The result of an `Offset` on a filtered pointer.
  Location advance(const Location &pointer, const Access &access);
  /// Whether an address can be almost any byte of a block with no firm type, so that offsets keep
  /// nothing apart there.
  bool is_pool(const Location &pointer) const;
  /// The plane of the initial value of some bytes.
  PlaneId declared_plane(const Region &region);

  /// If the address is that of a number or a text within a struct, just that member: all that
  /// outside code gets with it. `to_number` says that the code declares it so.
  std::optional<Region> lone_member(const Location &pointer, bool to_number);

private:
  const std::vector<PlacedLeaf> *firm_leaves(ObjectId object);
  Locations fit(const Location &pointer, const Access &access, const std::vector<PlacedLeaf> &in);
  bool is_uniform(ObjectId object, int64_t size);
  std::optional<Offsets> member_array(const Location &pointer, int64_t stride);
  PlaneId plane_in_block(const Location &pointer, const Access &access);
  PlaneId plane_in_firm(const Location &pointer, const Access &access);
  PlaneId plane_of_copy(const Location &pointer, const Access &access);
  bool stands_for(PlaneId plain, PlaneId member);
  PlaneId path_plane(TypeId type, const Offsets &at, int64_t size);
  bool starts_at(PlaneId own, LeafId member);
  bool misfits_handle(const Access &access);
  bool is_member(PlaneId plane);
  bool is_pointer(PlaneId plane);
  bool is_array(PlaneId plane);

  const MemoryModel &model_;
  const Program &program_;
  Planes planes_;
  boost::unordered_flat_map<std::tuple<TypeId, Offsets, int64_t>, PlaneId> paths_;
  boost::unordered_flat_map<TypeId, PlaneId> own_members_;
};

} // namespace lfcpa
