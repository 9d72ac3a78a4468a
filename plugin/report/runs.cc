#include "report/runs.h"

#include <algorithm>
#include <boost/container_hash/hash.hpp>

namespace lfcpa {
namespace {

/// True of one object in 32. The special ones come and go on their own, so they end a run too.
bool ends_run(ObjectId object, ObjectId next) {
  constexpr uint32_t kGoldenRatio = 0x9E3779B9;
  return object.index < kSpecialObjects ? next.index >= kSpecialObjects
                                        : (object.index * kGoldenRatio) >> 27 == 0;
}

} // namespace

const std::vector<RunId> &Runs::of(const Pointees &set) {
  const auto [entry, fresh] = by_set_.try_emplace(set.id);
  if (fresh)
    entry->second = of(set.locations);
  return entry->second;
}

std::vector<RunId> Runs::of(std::span<const Location> locations) {
  std::vector<RunId> runs;
  for (size_t begin = 0, end = 1; end <= locations.size(); ++end) {
    const ObjectId last = locations[end - 1].object;
    if (end == locations.size() ||
        (locations[end].object != last && ends_run(last, locations[end].object))) {
      runs.push_back(intern(locations.subspan(begin, end - begin)));
      begin = end;
    }
  }
  return runs;
}

RunId Runs::intern(std::span<const Location> run) {
  size_t hash = 0;
  for (const Location &location : run)
    boost::hash_combine(hash, (uint64_t{location.object.index} << 32) + location.offsets.first +
                                  (location.offsets.stride << 16));
  std::vector<RunId> &candidates = by_hash_[hash];
  for (RunId id : candidates)
    if (std::ranges::equal(runs_[id], run))
      return id;
  return candidates.emplace_back(runs_.add({run.begin(), run.end()}));
}

} // namespace lfcpa
