#include "memory/initial.h"

#include <algorithm>

namespace lfcpa {

InitialValues::InitialValues(const MemoryModel &model, LocationSets &sets, TypedMemory &typed)
    : model_(model), program_(model.program()), sets_(sets), typed_(typed),
      longest_(program_.objects.size()) {
  for (ObjectId id : program_.objects.ids())
    for (const Initializer &initializer : program_.objects[id].initializers)
      longest_[id] = std::max(longest_[id], initializer.size);
}

/// A stretch of the initializers that includes all that overlap `bytes`.
std::span<const Initializer> InitialValues::near(ObjectId object, ByteRange bytes) const {
  const auto &all = program_.objects[object].initializers;
  const auto before = [&](int64_t offset) {
    return std::partition_point(all.begin(), all.end(),
                                [&](const Initializer &each) { return each.offset < offset; });
  };
  const auto first = before(bytes.begin - longest_[object] + 1);
  return {first, std::max(first, before(bytes.end))};
}

bool InitialValues::covered(const Region &region) const {
  const Offsets &offsets = region.location.offsets;
  const int64_t end = extent_of(region).end;
  const int64_t width = offsets.inner_span + region.size;
  // `next` is the first byte of the region that no initializer so far has covered.
  int64_t next = offsets.first;
  for (const Initializer &each : near(region.location.object, {next, end})) {
    if (each.offset > next)
      return false;
    next = std::max(next, each.offset + each.size);
    if (offsets.exact())
      continue;
    const int64_t within = (next - offsets.first) % offsets.stride;
    if (within >= width)
      next += offsets.stride - within;
    else if (offsets.inner_stride != 0 && within % offsets.inner_stride >= region.size)
      next += offsets.inner_stride - within % offsets.inner_stride;
  }
  return next >= end;
}

bool InitialValues::written_first(const Region &region) const {
  const auto &words = program_.objects[region.location.object].written_first;
  const int64_t word = program_.pointer_size;
  const ByteRange bytes = extent_of(region);
  if (words.none() || model_.kind() == Model::Paper)
    return false;
  // The last bit stands for all further words.
  const auto bit = [&](int64_t offset) {
    return std::clamp<int64_t>(offset / word, 0, static_cast<int64_t>(words.size()) - 1);
  };
  for (int64_t index = bit(bytes.begin); index <= bit(bytes.end - 1); ++index)
    if (!words[index])
      return false;
  return true;
}

LocationSet InitialValues::of(const Region &region) {
  const ObjectId id = region.location.object;
  const Object &object = program_.objects[id];
  std::vector<LocationSet> parts;
  if (!object.defined || object.replaceable)
    parts.push_back(sets_.of(kUnknown));
  if (object.defined && object.fill && !covered(region) && !written_first(region))
    parts.push_back(sets_.of(object.fill));
  for (const Initializer &each : near(id, extent_of(region))) {
    if (!overlaps(region.location.offsets, region.size, Offsets::at(each.offset), each.size))
      continue;
    Location target{each.target, each.target_offsets};
    // Several entries of a table that are read as one make another number.
    if (target.is_recorded() && object.read_only && each.size % region.size != 0)
      target.offsets = {};
    const PlaneId plane = typed_.declared_plane({{id, Offsets::at(each.offset)}, each.size});
    const LocationSet value = sets_.of(target);
    // A vtable is declared as an array of pointers, but has offsets too.
    const bool anywhere =
        plane == kAnyPlane || (each.target == kNumber && typed_.planes().has_pointer(plane));
    parts.push_back(anywhere ? value : sets_.in_plane(plane, value));
  }
  return sets_.join(parts);
}

LocationSet InitialValues::of(ObjectId object) { return of(Region{{object, {}}, kEndless}); }

} // namespace lfcpa
