#include "memory/trie.h"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

namespace lfcpa {
namespace {

constexpr size_t kFirstSize = 1 << 10;
/// Up to this size the cache grows however few nodes there are.
constexpr size_t kSmallCache = 1 << 18;
/// 16 MB. A larger cache misses the processor's own more often than it saves work.
constexpr size_t kLargestCache = 1 << 20;
/// Users pack a reference and a flag into one value.
constexpr size_t kMostNodes = size_t{1} << 30;

} // namespace

Tries::Tries(uint64_t &work) : nodes_(1), table_(kFirstSize), cache_(kFirstSize), work_(work) {}

Tries::Ref Tries::add(const Node &node) {
  if (nodes_.size() >= kMostNodes)
    throw std::length_error("too many points-to sets; set a budget");
  ++work_;
  nodes_.push_back(node);
  return static_cast<Ref>(nodes_.size() - 1);
}

Tries::Ref Tries::intern(const Node &node) {
  if (node.right != 0) {
    const Ref younger = std::max(node.left, node.right);
    const Ref first = nodes_[younger].parent;
    if (first == 0) {
      const Ref made = add(node);
      return nodes_[younger].parent = made;
    }
    if (nodes_[first].same_as(node))
      return first;
  }
  const size_t mask = table_.size() - 1;
  size_t slot = mix(node.key, node.left, node.right) & mask;
  for (; table_[slot] != 0; slot = (slot + 1) & mask)
    if (nodes_[table_[slot]].same_as(node))
      return table_[slot];
  const Ref made = table_[slot] = add(node);
  if (++in_table_ * 2 > table_.size())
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
  table_.assign(table_.size() * 2, 0);
  const size_t mask = table_.size() - 1;
  for (Ref ref = 1; ref < nodes_.size(); ++ref) {
    const Node &node = nodes_[ref];
    if (node.right != 0 && nodes_[std::max(node.left, node.right)].parent == ref)
      continue;
    size_t slot = mix(node.key, node.left, node.right) & mask;
    while (table_[slot] != 0)
      slot = (slot + 1) & mask;
    table_[slot] = ref;
  }
}

void Tries::grow_cache() {
  misses_ = 0;
  // Where few nodes see many operations, those are new ones, which no cache would have.
  if (cache_.size() >= std::min(kLargestCache, std::max(kSmallCache, nodes_.size())))
    return;
  std::vector<Memo> larger(cache_.size() * 2);
  for (const Memo &memo : cache_)
    if (memo.tag != 0)
      larger[place(memo.tag, memo.a, memo.b) & (larger.size() - 1)] = memo;
  cache_ = std::move(larger);
}

} // namespace lfcpa
