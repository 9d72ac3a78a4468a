#include "ir/offsets.h"

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <boost/container_hash/hash.hpp>
#include <cstdlib>
#include <numeric>

namespace lfcpa {
namespace {

bool bounded(const Offsets &offsets) { return offsets.spread == Spread::Bounded; }

/// Every two members differ by a multiple of this.
int64_t period(const Offsets &offsets) { return std::gcd(offsets.stride, offsets.inner_stride); }

int64_t last(const Offsets &offsets) { return offsets.first + offsets.span + offsets.inner_span; }

Offsets congruent(int64_t member, int64_t stride, Spread spread) {
  return {.first = floor_mod(member, stride), .stride = stride, .spread = spread};
}

struct Dimension {
  int64_t stride;
  int64_t span;
};

Dimension flatten(Dimension a, Dimension b) {
  return {std::gcd(a.stride, b.stride), std::min(a.span + b.span, kEndless)};
}

Offsets add_bounded(const Offsets &a, const Offsets &b) {
  boost::container::static_vector<Dimension, 4> parts;
  for (Dimension part : {Dimension{a.stride, a.span}, Dimension{a.inner_stride, a.inner_span},
                         Dimension{b.stride, b.span}, Dimension{b.inner_stride, b.inner_span}})
    if (part.stride != 0)
      parts.insert(std::find_if(parts.begin(), parts.end(),
                                [&](Dimension other) { return other.stride < part.stride; }),
                   part);
  Dimension outer{0, 0};
  Dimension inner{0, 0};
  for (Dimension part : parts) {
    inner = flatten(inner, part);
    // Inner indices that fill an outer element, or run past it, are no dimension of their own.
    if (inner.span + inner.stride >= outer.stride) {
      outer = flatten(outer, inner);
      inner = {0, 0};
    }
  }
  return {a.first + b.first, outer.stride, outer.span, inner.stride, inner.span, Spread::Bounded};
}

/// Whether [a, a + a_size) and [b, b + b_size) meet after moving one by a multiple of `modulus`.
bool meet_modulo(int64_t a, int64_t a_size, int64_t b, int64_t b_size, int64_t modulus) {
  if (modulus == 0)
    return a < b + b_size && b < a + a_size;
  return floor_mod(b - a, modulus) < a_size || floor_mod(a - b, modulus) < b_size;
}

} // namespace

size_t hash_value(const Offsets &offsets) {
  size_t seed = static_cast<size_t>(offsets.spread);
  for (int64_t part :
       {offsets.first, offsets.stride, offsets.span, offsets.inner_stride, offsets.inner_span})
    boost::hash_combine(seed, part);
  return seed;
}

Offsets operator+(const Offsets &a, const Offsets &b) {
  // No object is this large, and repeated sums must not overflow.
  const bool huge = std::abs(a.first / 2 + b.first / 2) >= kEndless / 4;
  const bool saturated = a.spread == Spread::Saturated || b.spread == Spread::Saturated;
  const Spread spread = saturated ? Spread::Saturated : Spread::Whole;
  if (huge)
    return congruent(0, 1, spread);
  if (bounded(a) && bounded(b))
    return add_bounded(a, b);
  return congruent(a.first + b.first, std::gcd(period(a), period(b)), spread);
}

Offsets hull(const Offsets &a, const Offsets &b) {
  const int64_t stride = std::gcd(std::gcd(period(a), period(b)), a.first - b.first);
  return congruent(a.first, std::max<int64_t>(stride, 1), Spread::Saturated);
}

bool contains(const Offsets &offsets, int64_t offset) {
  const int64_t distance = offset - offsets.first;
  if (offsets.exact())
    return distance == 0;
  if (!bounded(offsets))
    return distance % offsets.stride == 0;
  const int64_t within = distance % offsets.stride;
  if (distance < 0 || distance - within > offsets.span || within > offsets.inner_span)
    return false;
  return within == 0 || within % offsets.inner_stride == 0;
}

bool covers(const Offsets &outer, const Offsets &inner) {
  if (inner.exact() || outer == inner)
    return contains(outer, inner.first);
  if (outer.exact() || outer.inner_stride != 0 || period(inner) % outer.stride != 0 ||
      !contains(outer, inner.first))
    return false;
  return !bounded(outer) ||
         (bounded(inner) && (outer.span >= kEndless || last(inner) <= last(outer)));
}

bool overlaps(const Offsets &a, int64_t a_size, const Offsets &b, int64_t b_size) {
  if (bounded(a) && bounded(b) && (a.first >= last(b) + b_size || b.first >= last(a) + a_size))
    return false;
  // Two necessary conditions: by the finest stride, and by the outer stride alone.
  return meet_modulo(a.first, a_size, b.first, b_size, std::gcd(period(a), period(b))) &&
         meet_modulo(a.first, a_size + a.inner_span, b.first, b_size + b.inner_span,
                     std::gcd(a.stride, b.stride));
}

} // namespace lfcpa
