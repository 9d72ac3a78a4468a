// Sets of byte offsets: one offset, or the paper's ⊥ index as a stride within bounds.
//
// With `struct { int n; int *p[4]; } a[10]` and 8-byte pointers:
//   &a[2].p[1]       first = 96
//   &a[2].p[j]       first = 88, stride = 8,  span = 24
//   &a[i].p[j]       first = 8,  stride = 40, span = 360, inner_stride = 8, inner_span = 24
//   (int **)a + k    first = 0,  stride = 8,  spread = Whole
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>

namespace lfcpa {

/// A size or span with no known end. Sums of a few of them do not overflow.
constexpr int64_t kEndless = int64_t{1} << 56;

/// No object lies this near to address 0, so an access there is sure to fault.
constexpr int64_t kNullPage = 4096;

enum class Spread : uint8_t {
  /// first + i * stride + j * inner_stride, with the products in [0, span] and [0, inner_span].
  Bounded,
  /// As `Whole`, for a walk that began in a pointer-free array member. `first` and `span` give
  /// that array. Accesses narrower than a pointer, runs of bytes and stores of constants are taken
  /// to stay within it.
  Loose,
  /// first + i * stride for any integer i: pointer arithmetic by an unknown amount.
  Whole,
  /// As `Whole`, standing for more offsets into one object than a set keeps apart.
  Saturated,
};

struct Offsets {
  int64_t first = 0;
  int64_t stride = 0;
  int64_t span = 0;
  int64_t inner_stride = 0;
  int64_t inner_span = 0;
  Spread spread = Spread::Bounded;

  static constexpr Offsets at(int64_t offset) { return {.first = offset}; }
  /// Any multiple of `stride`, in either direction.
  static constexpr Offsets every(int64_t stride) {
    return {.stride = stride, .spread = Spread::Whole};
  }
  /// An unknown index into `count` elements; `kEndless` for an array with no known end.
  static constexpr Offsets elements(int64_t stride, int64_t count) {
    if (count == 1 || stride <= 0)
      return {};
    const bool endless = count <= 0 || count >= kEndless / stride;
    return {.stride = stride, .span = endless ? kEndless : (count - 1) * stride};
  }
  constexpr bool exact() const { return stride == 0; }
  auto operator<=>(const Offsets &) const = default;
};

size_t hash_value(const Offsets &offsets);

/// Every sum of a member of `a` and a member of `b`, or a superset where that has no exact form.
Offsets operator+(const Offsets &a, const Offsets &b);

/// The least `Saturated` set that holds both.
Offsets hull(const Offsets &a, const Offsets &b);

bool contains(const Offsets &offsets, int64_t offset);

/// True only if every member of `inner` is one of `outer`.
bool covers(const Offsets &outer, const Offsets &inner);

/// False only if no `a_size` bytes at a member of `a` meet `b_size` bytes at a member of `b`.
bool overlaps(const Offsets &a, int64_t a_size, const Offsets &b, int64_t b_size);

/// The remainder in [0, divisor).
constexpr int64_t floor_mod(int64_t value, int64_t divisor) {
  return (value % divisor + divisor) % divisor;
}

} // namespace lfcpa
