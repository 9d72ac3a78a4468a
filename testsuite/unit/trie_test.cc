// Holds the interned maps of memory/trie.h to std::map, and the sets built on them to the laws
// that make a fixpoint independent of the order of the work.
#include "memory/sets.h"
#include "unit/ir_text.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

namespace lfcpa {
namespace {

using Map = std::map<uint32_t, uint32_t>;
using Same = Tries::Same;

enum : Tries::Tag { kUnion = 1, kIntersection, kDifference, kTransform, kFold };

/// Small keys make maps overlap; the others reach the top bit and the last key.
Map any_map() {
  const auto key = rc::gen::weightedOneOf<uint32_t>(
      {{6, rc::gen::inRange(0U, 24U)},
       {1, rc::gen::element(0U, 0x7fffffffU, 0x80000000U, 0x80000001U, UINT32_MAX)},
       {1, rc::gen::arbitrary<uint32_t>()}});
  return *rc::gen::scale(0.2,
                         rc::gen::container<Map>(rc::gen::resize(100, key),
                                                 rc::gen::resize(100, rc::gen::inRange(1U, 8U))));
}

/// One store for all the cases of a test, so that its table and its cache grow on the way.
class Trie : public testing::Test {
protected:
  static Tries &tries() {
    static uint64_t work = 0;
    static Tries store(work);
    return store;
  }

  static Tries::Ref unite(Tries::Ref a, Tries::Ref b) {
    return tries().merge<Same::Itself>(kUnion, a, b, Tries::keep, Tries::keep,
                                       [](uint32_t, uint32_t x, uint32_t y) { return x | y; });
  }

  template <class Entries>
  static Tries::Ref build(const Entries &entries) {
    Tries::Ref map = 0;
    for (const auto &[key, value] : entries)
      map = unite(map, tries().leaf(key, value));
    return map;
  }

  static void check(Tries::Ref map, const Map &expected) {
    using Entries = std::vector<std::pair<uint32_t, uint32_t>>;
    Entries entries;
    tries().for_each(map, [&](uint32_t key, uint32_t value) { entries.emplace_back(key, value); });
    RC_ASSERT(entries == Entries(expected.begin(), expected.end()));
    RC_ASSERT(tries().size(map) == expected.size());
    RC_ASSERT(map == build(Entries(expected.rbegin(), expected.rend())));
  }
};

RC_GTEST_FIXTURE_PROP(Trie, FindsWhatItHolds, ()) {
  const Map map = any_map();
  const Tries::Ref trie = build(map);
  check(trie, map);
  for (const Map &keys : {map, any_map()})
    for (const auto &[key, unused] : keys)
      RC_ASSERT(tries().find(trie, key) == (map.contains(key) ? map.at(key) : 0));
}

RC_GTEST_FIXTURE_PROP(Trie, MergesKeyByKey, ()) {
  const Map a = any_map();
  const Map b = any_map();
  Map either = b;
  Map both;
  Map only_a;
  for (const auto &[key, value] : a) {
    const uint32_t other = b.contains(key) ? b.at(key) : 0;
    either[key] = value | other;
    if ((value & other) != 0)
      both[key] = value & other;
    if ((value & ~other) != 0)
      only_a[key] = value & ~other;
  }
  check(unite(build(a), build(b)), either);
  check(tries().merge<Same::Itself>(kIntersection, build(a), build(b), Tries::drop, Tries::drop,
                                    [](uint32_t, uint32_t x, uint32_t y) { return x & y; }),
        both);
  check(tries().merge<Same::Nothing>(kDifference, build(a), build(b), Tries::keep, Tries::drop,
                                     [](uint32_t, uint32_t x, uint32_t y) { return x & ~y; }),
        only_a);
}

RC_GTEST_FIXTURE_PROP(Trie, TransformsAndFoldsEachEntry, ()) {
  const Map map = any_map();
  const uint32_t argument = *rc::gen::inRange(0U, 4U);
  const auto change = [&](uint32_t key, uint32_t value) { return (key + value + argument) % 4; };
  Map changed;
  uint32_t sum = 0;
  for (const auto &[key, value] : map)
    if (const uint32_t result = change(key, value); result != 0)
      sum += changed[key] = result;
  check(tries().transform(kTransform, argument, build(map), change), changed);
  RC_ASSERT(tries().fold(kFold, argument, build(map), change, std::plus()) == sum);
}

RC_GTEST_PROP(LocationSets, JoinLosesNothingInAnyOrder, ()) {
  static const Program program = test::parse_ir("global q: [64]ptr\nheap h: [64]ptr");
  const MemoryModel model(program, Model::Addressable);
  uint64_t work = 0;
  Planes planes(program);
  LocationSets sets(model, planes, work);

  // Enough offsets of each object that some sets saturate and others do not.
  std::vector<Location> locations(*rc::gen::inRange(0, 50));
  const int64_t stride = *rc::gen::element(8, 16);
  for (Location &location : locations)
    location = {test::object_named(program, *rc::gen::element("q", "h")),
                Offsets::at(stride * *rc::gen::inRange(0, 32))};
  std::vector<LocationSet> singles;
  LocationSet backward = LocationSet::Empty;
  for (const Location &location : locations)
    singles.push_back(sets.of(location));
  for (auto single = singles.rbegin(); single != singles.rend(); ++single)
    backward = sets.join(*single, backward);
  RC_ASSERT(backward == sets.join(singles));

  for (const Location &location : locations) {
    bool covered = false;
    sets.for_each(backward, [&](const Location &member) {
      covered |= member.object == location.object && covers(member.offsets, location.offsets);
    });
    RC_ASSERT(covered);
  }
}

} // namespace
} // namespace lfcpa
