// A large program has billions of pairs, so they are not visited. Equal sets are taken together,
// each distinct set that is read gets a bit, and each object knows the bits of its readers.
#include "report/overlap.h"

#include <algorithm>
#include <bit>
#include <map>

namespace lfcpa {
namespace {

using Objects = std::vector<ObjectId>;
/// How many dereferences have each set.
using Counts = std::map<Objects, uint64_t>;

class Readers {
public:
  Readers(const Solution &solution, const Counts &reads) : solution_(solution) {
    std::multimap<uint64_t, const Objects *> by_count;
    for (const auto &[objects, count] : reads)
      by_count.emplace(count, &objects);
    uint64_t bit = 0;
    for (const auto &[count, objects] : by_count) {
      if (bit == 0 || weights_.back() != count) {
        weights_.push_back(count);
        bit = 1;
      }
      enter(*objects, {weights_.size() - 1, bit});
      bit <<= 1U;
    }
    met_.resize(weights_.size());
  }

  /// How many reads have an object in common with a write to `objects`.
  uint64_t meeting(const Objects &objects) {
    bool escaped = false;
    for (ObjectId object : objects) {
      meet(object == kAnywhere ? all_ : of_object_[object]);
      if (object == kUnknown)
        meet(of_escaped_);
      escaped = escaped || has_escaped(object);
    }
    if (escaped)
      meet(of_object_[kUnknown]);
    if (!objects.empty())
      meet(of_object_[kAnywhere]);

    uint64_t reads = 0;
    for (size_t word : touched_)
      reads += weights_[word] * std::popcount(std::exchange(met_[word], 0));
    touched_.clear();
    return reads;
  }

private:
  struct Word {
    size_t index;
    uint64_t bits;
  };
  /// A bit set, as those of its words that are not zero.
  using Bits = std::vector<Word>;

  bool has_escaped(ObjectId object) const {
    return object.index >= kSpecialObjects && solution_.escaped(object);
  }

  void enter(const Objects &objects, Word reader) {
    const auto append = [&](Bits &bits) {
      if (bits.empty() || bits.back().index != reader.index)
        bits.push_back(reader);
      else
        bits.back().bits |= reader.bits;
    };
    for (ObjectId object : objects) {
      append(all_);
      append(of_object_[object]);
      if (has_escaped(object))
        append(of_escaped_);
    }
  }

  void meet(const Bits &readers) {
    for (const Word &word : readers) {
      if (met_[word.index] == 0)
        touched_.push_back(word.index);
      met_[word.index] |= word.bits;
    }
  }

  const Solution &solution_;
  /// How many reads each bit of a word stands for: only sets with equal counts share a word.
  std::vector<uint64_t> weights_;
  Table<ObjectId, Bits> of_object_ = Table<ObjectId, Bits>(solution_.program().objects.size());
  Bits of_escaped_, all_;
  /// Zero between calls of `meeting`.
  std::vector<uint64_t> met_;
  std::vector<size_t> touched_;
};

} // namespace

std::vector<ObjectId> objects_in(const Pointees &set) {
  Objects objects;
  for (const Location &location : set.locations)
    if (location.object != kNull && location.object != kUninitialized &&
        (objects.empty() || objects.back() != location.object))
      objects.push_back(location.object);
  return objects;
}

void Overlap::add(const Pointees &set, bool writes) {
  Uses &uses = uses_.try_emplace(set.id, Uses{set}).first->second;
  ++(writes ? uses.writes : uses.reads);
  ++(writes ? writes_ : reads_);
}

uint64_t Overlap::overlapping_pairs(const Solution &solution) const {
  Counts writes, reads;
  for (const auto &[id, uses] : uses_) {
    const Objects objects = objects_in(uses.set);
    if (uses.writes != 0)
      writes[objects] += uses.writes;
    if (uses.reads != 0)
      reads[objects] += uses.reads;
  }
  Readers readers(solution, reads);
  uint64_t pairs = 0;
  for (const auto &[objects, count] : writes)
    pairs += count * readers.meeting(objects);
  return pairs;
}

} // namespace lfcpa
