// Interned maps from 32-bit keys to nonzero 32-bit values: the one container of the solver.
//
// A map is a big-endian Patricia trie whose nodes are hash-consed, so equal maps have equal
// references and similar maps share most of their nodes. An operation stops where its inputs
// share a subtree, and a cache remembers its results subtree by subtree. Joining two states that
// differ in one cell therefore costs the depth of the trie, however many cells they hold.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace lfcpa {

class Tries {
public:
  /// 0 is the empty map.
  using Ref = uint32_t;

  /// Names an operation in the cache: equal tags must mean equal functions. Never 0.
  using Tag = uint32_t;

  /// What merging a map with itself gives.
  enum class Same : uint8_t { Itself, Nothing };

  /// `work` is raised by one for each node that an operation visits.
  explicit Tries(uint64_t &work);

  /// The empty map if `value` is 0.
  Ref leaf(uint32_t key, uint32_t value) { return value == 0 ? 0 : intern({key, value, 0, 1}); }
  uint32_t size(Ref map) const { return nodes_[map].size; }
  size_t node_count() const { return nodes_.size(); }

  /// The key of a map of size 1.
  uint32_t only_key(Ref map) const { return nodes_[map].key; }

  /// The highest bit of a key.
  static constexpr uint32_t kHigh = 1U << 31;
  /// The part of a map whose keys lack that bit, and the part whose keys have it.
  Ref low(Ref map) const {
    const Node &node = nodes_[map];
    return node.key < kHigh ? map : node.bit() == kHigh ? node.left : 0;
  }
  Ref high(Ref map) const {
    const Node &node = nodes_[map];
    return node.key < kHigh ? 0 : node.bit() == kHigh ? node.right : map;
  }

  /// 0 if `key` is absent.
  uint32_t find(Ref map, uint32_t key) const {
    const Node *node = &nodes_[map];
    while (node->right != 0)
      node = &nodes_[(key & node->bit()) != 0 ? node->right : node->left];
    return node->key == key ? node->left : 0;
  }

  /// Calls `visit(key, value)` in key order. It may make new maps.
  template <class Visit>
  void for_each(Ref map, const Visit &visit) const {
    const Node node = nodes_[map];
    if (node.right != 0) {
      for_each(node.left, visit);
      for_each(node.right, visit);
    } else if (map != 0) {
      visit(node.key, node.left);
    }
  }

  /// Combines two maps: `only_a(subtree)` and `only_b(subtree)` give what becomes of the keys in
  /// one map alone, and `both(key, a's value, b's value)` of the others. A value of 0 drops its
  /// key.
  template <Same kSame, class OnlyA, class OnlyB, class Both>
  Ref merge(Tag tag, Ref a, Ref b, const OnlyA &only_a, const OnlyB &only_b, const Both &both) {
    if (a == b)
      return kSame == Same::Itself ? a : 0;
    if (a == 0 || b == 0)
      return a == 0 ? only_b(b) : only_a(a);
    return cached(tag, a, b, [&]() -> Ref {
      const auto recurse = [&](Ref l, Ref r) {
        return merge<kSame>(tag, l, r, only_a, only_b, both);
      };
      const Node x = nodes_[a];
      const Node y = nodes_[b];
      if (x.key == y.key && x.bit() == y.bit()) {
        if (x.right == 0)
          return leaf(x.key, both(x.key, x.left, y.left));
        const Ref left = recurse(x.left, y.left);
        const Ref right = recurse(x.right, y.right);
        return left == y.left && right == y.right ? b : rebuild(a, left, right);
      }
      if (x.bit() > y.bit() && x.spans(y.key)) {
        const bool high = (y.key & x.bit()) != 0;
        const Ref left = high ? only_a(x.left) : recurse(x.left, b);
        return rebuild(a, left, high ? recurse(x.right, b) : only_a(x.right));
      }
      if (y.bit() > x.bit() && y.spans(x.key)) {
        const bool high = (x.key & y.bit()) != 0;
        const Ref left = high ? only_b(y.left) : recurse(a, y.left);
        return rebuild(b, left, high ? recurse(a, y.right) : only_b(y.right));
      }
      const Ref from_a = only_a(a);
      return link(from_a, only_b(b));
    });
  }

  /// For `merge`: the keys of one map alone stay as they are, or go.
  static constexpr auto keep = [](Ref map) { return map; };
  static constexpr auto drop = [](Ref) { return Ref{0}; };

  /// Replaces each value by `change(key, value)`. `argument` is part of the operation's name.
  template <class Change>
  Ref transform(Tag tag, uint32_t argument, Ref map, const Change &change) {
    if (map == 0)
      return 0;
    return cached(tag, map, argument, [&] {
      const Node node = nodes_[map];
      if (node.right == 0)
        return leaf(node.key, change(node.key, node.left));
      const Ref left = transform(tag, argument, node.left, change);
      return rebuild(map, left, transform(tag, argument, node.right, change));
    });
  }

  /// The `join` of `entry(key, value)` over the map; 0 if it is empty.
  template <class Entry, class Join>
  uint32_t fold(Tag tag, uint32_t argument, Ref map, const Entry &entry, const Join &join) {
    if (map == 0)
      return 0;
    return cached(tag, map, argument, [&]() -> uint32_t {
      const Node node = nodes_[map];
      if (node.right == 0)
        return entry(node.key, node.left);
      const uint32_t left = fold(tag, argument, node.left, entry, join);
      return join(left, fold(tag, argument, node.right, entry, join));
    });
  }

  /// `compute()`, or its earlier result if the cache still has it.
  template <class Compute>
  uint32_t cached(Tag tag, uint32_t a, uint32_t b, const Compute &compute) {
    ++work_;
    const size_t hash = place(tag, a, b);
    const Memo memo = cache_[hash & (cache_.size() - 1)];
    if (memo.tag == tag && memo.a == a && memo.b == b)
      return memo.result;
    const uint32_t result = compute();
    cache_[hash & (cache_.size() - 1)] = {tag, a, b, result};
    if (++misses_ > cache_.size() * 2)
      grow_cache();
    return result;
  }

private:
  /// A leaf has `right` = 0 and its value in `left`. A branch's `key` is the prefix that its keys
  /// share, followed by a 1 at the bit that tells the two sides apart.
  struct Node {
    uint32_t key;
    uint32_t left;
    uint32_t right;
    uint32_t size;
    /// The first branch made of which this is the younger child. Most nodes have no other, and
    /// that branch is not in `table_`: finding it here saves a trip to distant memory.
    Ref parent = 0;

    bool same_as(const Node &other) const {
      return key == other.key && left == other.left && right == other.right;
    }
    uint32_t bit() const { return right == 0 ? 0 : key & (~key + 1); }
    bool spans(uint32_t other) const { return ((key ^ other) >> 1) < bit(); }
  };

  struct Memo {
    Tag tag;
    uint32_t a;
    uint32_t b;
    uint32_t result;
  };

  static size_t mix(uint32_t a, uint32_t b, uint32_t c) {
    const uint64_t hash =
        a * 0x9e3779b97f4a7c15ULL + b * 0xc2b2ae3d27d4eb4fULL + c * 0xd6e8feb86659fd93ULL;
    return ((hash ^ (hash >> 32)) * 0x9e3779b97f4a7c15ULL) >> 32;
  }

  /// Where the cache keeps a result. Nodes made together are used together, so those of
  /// neighbouring nodes lie side by side.
  static size_t place(Tag tag, uint32_t a, uint32_t b) {
    return a > b ? mix(tag, 0, b) + a : mix(tag, a, 0) + b;
  }

  Ref intern(const Node &node);
  Ref add(const Node &node);
  /// `branch` with other children, either of which may be empty.
  Ref rebuild(Ref branch, Ref left, Ref right);
  /// The union of two maps, neither of which spans the other's keys.
  Ref link(Ref a, Ref b);
  void grow_table();
  void grow_cache();

  std::vector<Node> nodes_;
  std::vector<Ref> table_;
  size_t in_table_ = 0;
  std::vector<Memo> cache_;
  size_t misses_ = 0;
  uint64_t &work_;
};

} // namespace lfcpa
