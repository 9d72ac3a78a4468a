// The regions of one object and one plane that have been read, or written, found by overlap.
#pragma once

#include "memory/model.h"

#include <map>
#include <memory>

namespace lfcpa {

template <class Value>
class RegionIndex {
public:
  void add(const Region &region, Value value) {
    const bool narrow = region.location.offsets.exact() && region.size <= kNarrow;
    const Word word{region.location.offsets.first, static_cast<int32_t>(region.size), value};
    if (narrow && few_.size() < kFew)
      return few_.push_back(word);
    if (!rest_)
      rest_ = std::make_unique<Rest>();
    if (narrow)
      rest_->words.emplace(word.first, word);
    else
      rest_->wide.push_back({region.location.offsets, region.size, value});
  }

  /// Calls `visit(value)` for each entry that may overlap; gives the number examined.
  template <class Visit>
  size_t for_each_overlap(const Region &region, const Visit &visit) const {
    size_t examined = 0;
    const auto examine = [&](const Offsets &offsets, int64_t size, Value value) {
      ++examined;
      if (overlaps(region.location.offsets, region.size, offsets, size))
        visit(value);
    };
    const ByteRange bytes = extent_of(region);
    for (const Word &word : few_)
      if (word.first > bytes.begin - kNarrow && word.first < bytes.end)
        examine(Offsets::at(word.first), word.size, word.value);
    if (!rest_)
      return examined;
    for (auto each = rest_->words.upper_bound(bytes.begin - kNarrow);
         each != rest_->words.end() && each->first < bytes.end; ++each)
      examine(Offsets::at(each->first), each->second.size, each->second.value);
    for (const Wide &each : rest_->wide)
      examine(each.offsets, each.size, each.value);
    return examined;
  }

  /// Calls `visit(offsets, size)`.
  template <class Visit>
  void for_each(const Visit &visit) const {
    for (const Word &word : few_)
      visit(Offsets::at(word.first), word.size);
    if (!rest_)
      return;
    for (const auto &[first, word] : rest_->words)
      visit(Offsets::at(first), word.size);
    for (const Wide &each : rest_->wide)
      visit(each.offsets, each.size);
  }

private:
  static constexpr int64_t kNarrow = 8;
  /// Most indexes hold one or two words, and a program has hundreds of thousands of them.
  static constexpr size_t kFew = 8;
  struct Word {
    int64_t first;
    int32_t size;
    Value value;
  };
  struct Wide {
    Offsets offsets;
    int64_t size;
    Value value;
  };
  struct Rest {
    std::multimap<int64_t, Word> words;
    std::vector<Wide> wide;
  };
  boost::container::small_vector<Word, 1> few_;
  std::unique_ptr<Rest> rest_;
};

} // namespace lfcpa
