#include "memory/planes.h"

namespace lfcpa {

PlaneId Planes::of(std::vector<LeafId> leaves) {
  if (leaves.empty())
    return {};
  std::ranges::sort(leaves);
  leaves.erase(std::unique(leaves.begin(), leaves.end()), leaves.end());
  const auto [entry, added] = ids_.try_emplace(leaves, PlaneId(planes_.size()));
  if (added)
    planes_.add(std::move(leaves));
  return entry->second;
}

PlaneId Planes::of(TypeId type, const Offsets &at, int64_t size) {
  std::vector<LeafId> found;
  for (const PlacedLeaf &each : leaves_.of(type))
    if (overlaps(each.at, each.size, at, size))
      found.push_back(each.leaf);
  return of(std::move(found));
}

PlaneId Planes::both(PlaneId a, PlaneId b) {
  if (planes_[a].empty() || planes_[b].empty())
    return kAnyPlane;
  const auto [entry, added] = unions_.try_emplace({a, b});
  if (added) {
    std::vector<LeafId> all = planes_[a];
    all.insert(all.end(), planes_[b].begin(), planes_[b].end());
    entry->second = of(std::move(all));
  }
  return entry->second;
}

PlaneId Planes::as(PlaneId plane, TypeId scalar) {
  const auto accessed = [&](LeafId leaf) {
    return leaves_.identical(leaves_[leaf].scalar, scalar);
  };
  std::vector<LeafId> all = planes_[plane];
  if (std::ranges::none_of(all, accessed))
    return plane;
  for (LeafId &leaf : all)
    leaf = accessed(leaf) ? leaf : leaves_.limited(leaf, Leaf::Reach::Itself);
  return of(std::move(all));
}

PlaneId Planes::limited(PlaneId plane, Leaf::Reach reach) {
  limited_.resize(planes_.size());
  PlaneId &known = limited_[plane][static_cast<size_t>(reach)];
  if (!known) {
    std::vector<LeafId> all = planes_[plane];
    for (LeafId &leaf : all)
      leaf = leaves_.limited(leaf, reach);
    known = all.empty() ? plane : of(std::move(all));
  }
  return known;
}

bool Planes::meet(PlaneId plane, LeafId leaf) {
  if (plane == kBytePlane)
    return program_.types[leaves_[leaf].scalar].size == 1;
  if (plane == kNumberPlane)
    return !leaves_.is_pointer(leaf);
  return planes_[plane].empty() || std::ranges::any_of(planes_[plane], [&](LeafId own) {
           return leaves_.may_alias(own, leaf);
         });
}

bool Planes::find_meeting(PlaneId a, PlaneId b) {
  const auto [low, high] = std::minmax(a, b);
  const bool found =
      a == b || low == kAnyPlane || low == kCopyPlane || planes_[high].empty() ||
      std::ranges::any_of(planes_[high], [&, low = low](LeafId leaf) { return meet(low, leaf); });
  meetings_.resize(planes_.size());
  meetings_[a].resize(std::max<size_t>(meetings_[a].size(), b.index + 1));
  meetings_[a][b.index] = found ? Meeting::Meet : Meeting::Apart;
  return found;
}

} // namespace lfcpa
