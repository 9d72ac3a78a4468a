#include "memory/trie.h"

#include <bit>
#include <stdexcept>
#include <utility>

namespace lfcpa {
namespace {

constexpr size_t kFirstSize = 1 << 10;
/// 16 MB. A larger cache misses the processor's own more often than it saves work.
constexpr size_t kLargestCache = 1 << 20;
/// Users pack a reference and a flag into one value.
constexpr size_t kMostNodes = size_t{1} << 30;

} // namespace

Tries::Tries(uint64_t &work) : nodes_(1), table_(kFirstSize), cache_(kFirstSize), work_(work) {}

Tries::Ref Tries::intern(const Node &node) {
  const size_t mask = table_.size() - 1;
  size_t slot = mix(node.key, node.left, node.right) & mask;
  for (; table_[slot] != 0; slot = (slot + 1) & mask) {
    const Node &known = nodes_[table_[slot]];
    if (known.key == node.key && known.left == node.left && known.right == node.right)
      return table_[slot];
  }
  const auto made = static_cast<Ref>(nodes_.size());
  nodes_.push_back(node);
  table_[slot] = made;
  ++work_;
  if (nodes_.size() * 2 > table_.size())
    grow_table();
  return made;
}

Tries::Ref Tries::rebuild(Ref branch, Ref left, Ref right) {
  const Node old = nodes_[branch];
  if (left == old.left && right == old.right)
    return branch;
  if (left == 0 || right == 0)
    return left | right;
  return intern({old.key, left, right, size(left) + size(right)});
}

Tries::Ref Tries::link(Ref a, Ref b) {
  if (a == 0 || b == 0)
    return a | b;
  if (nodes_[a].key > nodes_[b].key)
    std::swap(a, b);
  const uint32_t bit = std::bit_floor(nodes_[a].key ^ nodes_[b].key);
  return intern({nodes_[b].key & ~(bit - 1), a, b, size(a) + size(b)});
}

void Tries::grow_table() {
  if (nodes_.size() >= kMostNodes)
    throw std::length_error("too many points-to sets; set a budget");
  table_.assign(table_.size() * 2, 0);
  const size_t mask = table_.size() - 1;
  for (Ref ref = 1; ref < nodes_.size(); ++ref) {
    size_t slot = mix(nodes_[ref].key, nodes_[ref].left, nodes_[ref].right) & mask;
    while (table_[slot] != 0)
      slot = (slot + 1) & mask;
    table_[slot] = ref;
  }
}

void Tries::grow_cache() {
  misses_ = 0;
  if (cache_.size() >= kLargestCache)
    return;
  std::vector<Memo> larger(cache_.size() * 4);
  for (const Memo &memo : cache_)
    if (memo.tag != 0)
      larger[mix(memo.tag, memo.a, memo.b) & (larger.size() - 1)] = memo;
  cache_ = std::move(larger);
}

} // namespace lfcpa
