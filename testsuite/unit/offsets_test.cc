// Holds the closed forms of ir/offsets.h to sets of offsets that are written out in full.
#include "ir/offsets.h"

#include <algorithm>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>
#include <set>

namespace lfcpa {

void showValue(const Offsets &offsets, std::ostream &out) { // NOLINT: RapidCheck's name.
  out << "first=" << offsets.first << " stride=" << offsets.stride << " span=" << offsets.span
      << " inner_stride=" << offsets.inner_stride << " inner_span=" << offsets.inner_span
      << " spread=" << static_cast<int>(offsets.spread);
}

namespace {

/// Sets with no end are listed this far to either side.
constexpr int64_t kWindow = 400;

int64_t pick(int64_t low, int64_t high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

/// A constant offset and up to three indices, as a chain of members and subscripts gives.
Offsets any_offsets() {
  Offsets offsets = Offsets::at(pick(-12, 40));
  for (int64_t indices = pick(0, 3); indices > 0; --indices) {
    const int64_t kind = pick(0, 11);
    const int64_t stride = pick(0, 1) == 0 ? pick(1, 12) : 8 * pick(1, 6);
    if (kind == 9)
      offsets = offsets + Offsets::every(stride);
    else if (kind == 10)
      offsets = hull(offsets, offsets + Offsets::at(stride));
    else
      offsets = offsets + Offsets::elements(stride, kind == 11 ? kEndless : pick(1, 4));
  }
  RC_LOG() << rc::toString(offsets) << "\n";
  return offsets;
}

/// The members within the window, from the definition of each `Spread`.
std::set<int64_t> members(const Offsets &offsets) {
  if (offsets.exact())
    return {offsets.first};
  std::set<int64_t> all;
  if (offsets.spread != Spread::Bounded) {
    for (int64_t offset = -kWindow; offset <= kWindow; ++offset)
      if ((offset - offsets.first) % offsets.stride == 0)
        all.insert(offset);
    return all;
  }
  const auto add_row = [&](int64_t row) {
    for (int64_t inner = 0; inner <= offsets.inner_span && row + inner <= kWindow;
         inner += std::max<int64_t>(offsets.inner_stride, 1))
      all.insert(row + inner);
  };
  for (int64_t outer = 0; outer <= offsets.span && offsets.first + outer <= kWindow;
       outer += offsets.stride)
    add_row(offsets.first + outer);
  return all;
}

int64_t any_member(const Offsets &offsets) { return *rc::gen::elementOf(members(offsets)); }

bool meet(const Offsets &a, int64_t a_size, const Offsets &b, int64_t b_size) {
  const std::set<int64_t> starts = members(b);
  return std::ranges::any_of(members(a), [&](int64_t start) {
    const auto next = starts.upper_bound(start - b_size);
    return next != starts.end() && *next < start + a_size;
  });
}

RC_GTEST_PROP(Offsets, ContainsExactlyItsMembers, ()) {
  const Offsets offsets = any_offsets();
  std::set<int64_t> contained;
  for (int64_t offset = -kWindow; offset <= kWindow; ++offset)
    if (contains(offsets, offset))
      contained.insert(offset);
  RC_ASSERT(contained == members(offsets));
}

RC_GTEST_PROP(Offsets, SumHoldsEverySumOfMembers, ()) {
  const Offsets a = any_offsets();
  const Offsets b = any_offsets();
  const Offsets sum = a + b;
  const int64_t from_a = any_member(a);
  RC_ASSERT(std::ranges::all_of(members(b), [&](int64_t m) { return contains(sum, from_a + m); }));
}

RC_GTEST_PROP(Offsets, SumDoesNotDependOnTheOrder, ()) {
  const Offsets a = any_offsets();
  const Offsets b = any_offsets();
  RC_ASSERT(a + b == b + a);
}

RC_GTEST_PROP(Offsets, AddingAConstantOnlyMoves, ()) {
  const Offsets offsets = any_offsets();
  const int64_t distance = pick(-20, 20);
  const Offsets moved = offsets + Offsets::at(distance);
  const int64_t offset = pick(-50, 200);
  RC_ASSERT(contains(moved, offset + distance) == contains(offsets, offset));
}

RC_GTEST_PROP(Offsets, HullCoversBoth, ()) {
  const Offsets a = any_offsets();
  const Offsets b = any_offsets();
  const Offsets both = hull(a, b);
  RC_ASSERT(both == hull(b, a));
  RC_ASSERT(covers(both, a) && covers(both, b));
  RC_ASSERT(std::ranges::includes(members(both), members(a)));
}

RC_GTEST_PROP(Offsets, CoversOnlySubsets, ()) {
  const Offsets inner = any_offsets();
  const Offsets outer = pick(0, 1) == 0 ? any_offsets() : inner + any_offsets();
  RC_ASSERT(covers(inner, inner));
  if (covers(outer, inner))
    RC_ASSERT(std::ranges::includes(members(outer), members(inner)));
}

RC_GTEST_PROP(Offsets, OverlapsMissesNoSharedByte, ()) {
  const Offsets a = any_offsets();
  const Offsets b = any_offsets();
  const int64_t a_size = pick(1, 16);
  const int64_t b_size = pick(1, 16);
  const bool answer = overlaps(a, a_size, b, b_size);
  RC_ASSERT(answer == overlaps(b, b_size, a, a_size));
  if (meet(a, a_size, b, b_size))
    RC_ASSERT(answer);
  else if (a.exact() && b.exact())
    RC_ASSERT(!answer);
}

TEST(Offsets, TwoIndicesSkipTheMembersBetweenRows) {
  // a[i].p[j] in `struct { int n; int *p[4]; } a[10]`.
  const Offsets slots = Offsets::at(8) + Offsets::elements(40, 10) + Offsets::elements(8, 4);
  EXPECT_EQ(slots, (Offsets{8, 40, 360, 8, 24}));
  EXPECT_FALSE(overlaps(slots, 8, Offsets::elements(40, 10), 4));
  EXPECT_TRUE(overlaps(slots, 8, Offsets::at(96), 8));
}

TEST(Offsets, RepeatedHugeSumsDoNotOverflow) {
  Offsets offsets = Offsets::at(INT64_MAX);
  for (int round = 0; round < 200; ++round)
    offsets = offsets + offsets + Offsets::elements(8, kEndless);
  EXPECT_TRUE(contains(offsets, 0));
}

} // namespace
} // namespace lfcpa
