#include "memory/elements.h"

#include "ir/type_queries.h"

namespace lfcpa {

Locations snap_to_elements(const Program &program, Planes &planes, const Location &from,
                           const Location &moved, const Access &step) {
  const Object &object = program.objects[moved.object];
  if (!step.element || step.filters || !object.firm || moved.offsets.spread == Spread::Bounded ||
      size_of(program, element_type(program, object.type)) <= step.size)
    return {moved};
  const std::vector<PlacedLeaf> &leaves = planes.leaves().of(object.type);
  Locations places;
  for (const PlacedLeaf &leaf : leaves) {
    const Offsets bytes = leaf.at + Offsets::elements(1, leaf.size);
    if (planes.lines_up(step.element, leaf.leaf)) {
      // The pointer can also end up just past a lone element, and step back from there.
      if (overlaps(leaf.at, 1, moved.offsets, 1))
        places.push_back(
            {moved.object, leaf.at.exact() ? leaf.at + Offsets::elements(step.size, 2) : leaf.at});
    } else if (planes.leaves().is_storage(leaf.leaf) && overlaps(bytes, 1, from.offsets, 1)) {
      if (!from.offsets.exact() || leaf.at.inner_stride != 0 || leaf.at.stride != leaf.size ||
          leaf.at.span >= kEndless)
        return {moved};
      const int64_t stride = moved.offsets.stride;
      const int64_t first = floor_mod(moved.offsets.first - leaf.at.first, stride);
      places.push_back(
          {moved.object, Offsets::at(leaf.at.first + first) +
                             Offsets::elements(stride, (leaf.at.span + leaf.size) / stride + 1)});
    }
  }
  if (places.empty())
    places.push_back(leaves.empty() ? moved : from);
  return places;
}

} // namespace lfcpa
