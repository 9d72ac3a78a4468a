#include "memory/cells.h"

#include "solver/limits.h"

#include <algorithm>
#include <numeric>

namespace lfcpa {
namespace {

void sort_unique(std::vector<int64_t> &values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// The distance after which all the strides repeat.
int64_t common_period(std::span<const Region> regions) {
  int64_t period = 1;
  for (const Region &region : regions) {
    const int64_t stride = region.location.offsets.stride;
    if (stride <= limits::kPeriodOfCells && std::lcm(period, stride) <= limits::kPeriodOfCells)
      period = std::lcm(period, stride);
  }
  return period;
}

/// Where the regions begin and end within one period, counted from `origin`.
/// Sets `coarse` if a region is left out.
std::vector<int64_t> cuts_within(std::span<const Region> regions, int64_t origin, int64_t period,
                                 bool &coarse) {
  std::vector<int64_t> cuts{0};
  for (const Region &region : regions) {
    const Offsets &offsets = region.location.offsets;
    const int64_t inner = offsets.inner_stride == 0 ? 1 : offsets.inner_stride;
    const int64_t count = (period / offsets.stride) * (offsets.inner_span / inner + 1);
    if (period % offsets.stride != 0 || count > static_cast<int64_t>(limits::kCutsInPeriod)) {
      coarse = true;
      continue;
    }
    for (int64_t i = 0; i < period; i += offsets.stride)
      for (int64_t j = 0; j <= offsets.inner_span; j += inner) {
        cuts.push_back(floor_mod(offsets.first + i + j - origin, period));
        cuts.push_back(floor_mod(offsets.first + i + j + region.size - origin, period));
      }
    if (cuts.size() > limits::kCutsInPeriod * 4)
      sort_unique(cuts);
    if (cuts.size() > limits::kCutsInPeriod * 4)
      break;
  }
  sort_unique(cuts);
  return cuts;
}

} // namespace

Cells::Cells(const MemoryModel &model)
    : model_(model), segments_(model.program().objects.size()), layers_(segments_.size()),
      coarse_(segments_.size()), to_newest_(segments_.size()) {}

void Cells::add(ObjectId object, std::span<const Region> reads, std::span<const Region> writes,
                bool killable) {
  std::vector<Region> regions(writes.begin(), writes.end());
  if ((killable && !writes.empty()) || reads.size() + writes.size() <= limits::kRegionsCut) {
    regions.insert(regions.end(), reads.begin(), reads.end());
    if (!regions.empty())
      cut(object, regions);
    return;
  }
  // The layer that the outside world writes.
  regions.push_back({{object, {}}, kEndless});
  layers_[object] = std::make_unique<RegionIndex<CellId>>();
  for (const Region &region : regions)
    if (layer_of_.try_emplace(region, CellId(cells_.size())).second)
      layers_[object]->add(region, cells_.add({region, extent_of(region)}));
}

void Cells::add_newest(ObjectId object) {
  const uint32_t first = segments_[object].front().first_cell;
  const uint32_t end = segments_[object].back().end_cell;
  to_newest_[object] = end - first;
  for (CellId older(first); older.index < end; ++older.index) {
    Cell cell = cells_[older];
    cell.region.location.newest = true;
    cells_.add(cell);
  }
}

void Cells::cut(ObjectId id, std::span<const Region> accessed) {
  const Object &object = model_.program().objects[id];
  const int64_t size = object.size > 0 ? object.size : kEndless;
  std::vector<int64_t> cuts{0, size};
  std::vector<Region> strided;
  for (const Region &region : accessed) {
    const ByteRange bytes = extent_of(region);
    cuts.push_back(std::clamp<int64_t>(bytes.begin, 0, size));
    cuts.push_back(std::clamp<int64_t>(bytes.end, 0, size));
    if (!region.location.offsets.exact())
      strided.push_back(region);
  }
  const int64_t word = model_.program().pointer_size;
  if (size <= limits::kWordsCutEagerly * word &&
      (!object.type || model_.layout().holds_pointer(object.type)))
    for (int64_t offset = word; offset < size; offset += word)
      cuts.push_back(offset);
  sort_unique(cuts);
  if (strided.size() > limits::kStridedRegions ||
      cuts.size() * strided.size() > limits::kRegionComparisons) {
    strided.clear();
    coarse_[id] = true;
  }

  std::vector<Region> active;
  for (size_t i = 1; i < cuts.size(); ++i) {
    active.clear();
    for (const Region &region : strided)
      if (const ByteRange bytes = extent_of(region);
          bytes.begin < cuts[i] && bytes.end > cuts[i - 1])
        active.push_back(region);
    add_segment(id, {cuts[i - 1], cuts[i]}, active);
  }
}

void Cells::add_segment(ObjectId object, ByteRange bytes, std::span<const Region> strided) {
  const int64_t period = common_period(strided);
  bool coarse = false;
  std::vector<int64_t> cuts = cuts_within(strided, bytes.begin, period, coarse);
  if (coarse || cuts.size() > limits::kCutsInPeriod)
    coarse_[object] = true;
  const auto first_cell = static_cast<uint32_t>(cells_.size());
  if (cuts.size() == 1 || cuts.size() > limits::kCutsInPeriod) {
    cells_.add({{{object, Offsets::at(bytes.begin)}, bytes.end - bytes.begin}, bytes});
  } else {
    cuts.push_back(period);
    for (size_t i = 1; i < cuts.size() && bytes.begin + cuts[i - 1] < bytes.end; ++i) {
      const int64_t first = bytes.begin + cuts[i - 1];
      const int64_t count = bytes.end >= kEndless ? kEndless : (bytes.end - first - 1) / period + 1;
      const Region region{{object, Offsets::at(first) + Offsets::elements(period, count)},
                          std::min(cuts[i] - cuts[i - 1], bytes.end - first)};
      cells_.add({region, {first, std::min(extent_of(region).end, bytes.end)}});
    }
  }
  segments_[object].push_back({bytes, first_cell, static_cast<uint32_t>(cells_.size())});
}

std::vector<CellId> Cells::receiving(const Region &region) const {
  if (!layered(region.location.object))
    return overlapping(region);
  if (const auto exact = layer_of_.find(region); exact != layer_of_.end())
    return {exact->second};
  // The pre-analysis had a wider location here. The whole object is a layer, so one covers it.
  const ByteRange bytes = extent_of(region);
  std::optional<std::pair<int64_t, CellId>> best;
  layers_[region.location.object]->for_each_overlap(region, [&](CellId cell) {
    const Region &layer = cells_[cell].region;
    const ByteRange extent = extent_of(layer);
    const Offsets &offsets = layer.location.offsets;
    const bool covering =
        offsets.exact()
            ? extent.begin <= std::max<int64_t>(bytes.begin, 0) && bytes.end <= extent.end
            : layer.size >= region.size && covers(offsets, region.location.offsets);
    const int64_t count = offsets.exact() ? 1 : offsets.span / offsets.stride + 1;
    if (const std::pair candidate{count * layer.size, cell};
        covering && (!best || candidate < *best))
      best = candidate;
  });
  return {best.value().second};
}

std::vector<CellId> Cells::overlapping(const Region &region) const {
  std::vector<CellId> found;
  if (const auto &layers = layers_[region.location.object]) {
    layers->for_each_overlap(region, [&](CellId cell) { found.push_back(cell); });
    std::sort(found.begin(), found.end());
    return found;
  }
  const auto &segments = segments_[region.location.object];
  const ByteRange bytes = extent_of(region);
  auto segment = std::partition_point(segments.begin(), segments.end(), [&](const Segment &each) {
    return each.bytes.end <= bytes.begin;
  });
  for (; segment != segments.end() && segment->bytes.begin < bytes.end; ++segment)
    for (uint32_t index = segment->first_cell; index < segment->end_cell; ++index) {
      const Region &cell = cells_[CellId(index)].region;
      if (overlaps(region.location.offsets, region.size, cell.location.offsets, cell.size))
        found.emplace_back(index);
    }
  if (has_newest(region.location.object)) {
    const size_t older = found.size();
    for (size_t index = 0; index < older; ++index)
      found.push_back(newest(found[index]));
    if (region.location.newest)
      found.erase(found.begin(), found.begin() + static_cast<ptrdiff_t>(older));
  }
  return found;
}

} // namespace lfcpa
