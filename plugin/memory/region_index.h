// The regions of one object that have been read, or written, found by overlap.
#pragma once

#include "memory/model.h"

#include <map>

namespace lfcpa {

template <class Value>
class RegionIndex {
public:
  void add(const Region &region, Value value) {
    if (region.location.offsets.exact() && region.size <= kNarrow)
      narrow_.emplace(region.location.offsets.first, Entry{region, value});
    else
      others_.push_back({region, value});
  }

  /// Calls `visit(region, value)` for each entry that may overlap; gives the number examined.
  template <class Visit>
  size_t for_each_overlap(const Region &region, const Visit &visit) const {
    size_t examined = 0;
    const auto examine = [&](const Entry &entry) {
      ++examined;
      if (overlaps(region.location.offsets, region.size, entry.region.location.offsets,
                   entry.region.size))
        visit(entry.region, entry.value);
    };
    const ByteRange bytes = extent_of(region);
    for (auto each = narrow_.upper_bound(bytes.begin - kNarrow);
         each != narrow_.end() && each->first < bytes.end; ++each)
      examine(each->second);
    for (const Entry &entry : others_)
      examine(entry);
    return examined;
  }

  template <class Visit>
  void for_each(const Visit &visit) const {
    for (const auto &[offset, entry] : narrow_)
      visit(entry.region, entry.value);
    for (const Entry &entry : others_)
      visit(entry.region, entry.value);
  }

private:
  static constexpr int64_t kNarrow = 8;
  struct Entry {
    Region region;
    Value value;
  };
  std::multimap<int64_t, Entry> narrow_;
  std::vector<Entry> others_;
};

} // namespace lfcpa
