#include "memory/model.h"

#include <algorithm>
#include <bit>
#include <boost/container_hash/hash.hpp>
#include <numeric>
#include <utility>

namespace lfcpa {
namespace {

constexpr Location kT{kAnywhere, {}};

/// The members of `offsets` at which `size` bytes meet `bytes`, as a bounded set.
std::optional<Offsets> clip(Offsets offsets, int64_t size, ByteRange bytes) {
  if (offsets.exact())
    return offsets.first < bytes.end && offsets.first + size > bytes.begin ? std::optional(offsets)
                                                                           : std::nullopt;
  const bool bounded = offsets.spread == Spread::Bounded;
  int64_t low = bytes.begin - std::min(size + offsets.inner_span, offsets.stride) + 1;
  int64_t high = bytes.end - 1;
  if (bounded) {
    low = std::max(bytes.begin - size - offsets.inner_span + 1, offsets.first);
    high = std::min(high, offsets.first + offsets.span);
  }
  offsets.first = low + floor_mod(offsets.first - low, offsets.stride);
  if (offsets.first > high)
    return std::nullopt;
  offsets.spread = Spread::Bounded;
  offsets.span =
      high >= kEndless / 2 ? kEndless : (high - offsets.first) / offsets.stride * offsets.stride;
  if (offsets.span == 0)
    return Offsets{offsets.first, offsets.inner_stride, offsets.inner_span};
  return offsets;
}

int64_t round_up(int64_t value, int64_t unit) { return value + floor_mod(-value, unit); }

/// The words that a bounded region has bytes in.
Region whole_words(Region region, int64_t word) {
  Offsets &offsets = region.location.offsets;
  if (offsets.inner_stride % word != 0 || offsets.stride % word != 0) {
    region.size += std::exchange(offsets.inner_span, 0);
    offsets.inner_stride = 0;
  }
  if (offsets.stride % word != 0) {
    region.size = std::min(region.size + std::exchange(offsets.span, 0), kEndless);
    offsets.stride = 0;
  }
  const int64_t within = floor_mod(offsets.first, word);
  offsets.first -= within;
  region.size = round_up(region.size + within, word);
  return region;
}

/// Widens the index of `&a[i]` by one, for a step back from what may be the end of the array.
Offsets with_one_past_end(const Offsets &offsets) {
  const int64_t stride = offsets.inner_stride != 0 ? offsets.inner_stride : offsets.stride;
  return offsets + Offsets::elements(stride, 2);
}

} // namespace

ByteRange extent_of(const Region &region) {
  const Offsets &offsets = region.location.offsets;
  return {offsets.first,
          std::min(offsets.first + offsets.span + offsets.inner_span + region.size, kEndless)};
}

size_t RegionHash::operator()(const Region &region) const {
  size_t seed = hash_value(region.location.offsets);
  boost::hash_combine(seed, region.location.plane.index);
  boost::hash_combine(seed, uint64_t{region.location.object.index} << 32 ^ region.size);
  return seed;
}

Access Access::of(const Statement &statement) {
  const auto &operands = statement.operands;
  const bool no_pointer = statement.op == Op::Store &&
                          (operands.size() < 2 || operands[1].kind == Operand::Kind::Integer ||
                           operands[1].object().index < kSpecialObjects);
  return {statement.step,
          statement.size,
          statement.bytewise,
          statement.declared_pointers,
          statement.op == Op::Store,
          no_pointer,
          statement.weak,
          statement.first_value,
          statement.unless_base};
}

MemoryModel::MemoryModel(const Program &program, Model model)
    : program_(program), model_(model), layout_(program) {}

Location MemoryModel::shift(const Location &pointer, const Step &step) const {
  const Location from{pointer.object, pointer.offsets};
  if (!has_cells(program_.objects[from.object]))
    return from;
  return model_ == Model::Paper ? shift_paper(from, step) : shift_addressable(from, step.by);
}

std::optional<ByteRange> MemoryModel::home_of(const Location &location) const {
  const Offsets &offsets = location.offsets;
  if (offsets.spread != Spread::Bounded && offsets.spread != Spread::Loose)
    return std::nullopt;
  const auto home = layout_.plain_array_at(location.object, offsets.first);
  if (home && home->end < kEndless && offsets.first + offsets.span + offsets.inner_span > home->end)
    return std::nullopt;
  return home;
}

Location MemoryModel::shift_addressable(const Location &from, const Offsets &by) const {
  if (by == Offsets{} || (by == Offsets::every(program_.pointer_size) && from.offsets.exact() &&
                          layout_.is_array_of_one(from.object, from.offsets.first)))
    return from;
  Offsets start = from.offsets;
  if (start.spread == Spread::Bounded && !start.exact()) {
    // `&a[i]` in an object that is all one array stays `a[*]` wherever it goes from there.
    const int64_t size = program_.objects[from.object].size;
    if (by.first < 0 || by.first >= start.stride) {
      if (start.inner_stride == 0 && start.first < start.stride &&
          start.first + start.span + start.stride >= size)
        start = start + Offsets::every(start.stride);
    }
    if (by.first < 0 && start.spread == Spread::Bounded)
      start = with_one_past_end(start);
  }
  const Offsets sum = start + by;
  if (sum.spread == Spread::Whole)
    if (const auto home = home_of(from))
      if (auto loose = clip(sum, 1, *home); loose && !loose->exact()) {
        loose->spread = Spread::Loose;
        return {from.object, *loose};
      }
  return {from.object, sum};
}

std::optional<ByteRange> MemoryModel::union_at(const Location &location) const {
  const Layout::Path path = layout_.parts_at(location.object, location.offsets.first);
  if (path.empty() || program_.types[path.back().type].kind != TypeKind::Union)
    return std::nullopt;
  return path.back().bytes;
}

/// None where the pointer is not to an element of an array.
std::optional<Offsets> MemoryModel::paper_arithmetic(const Location &from, const Step &step) const {
  const Offsets &offsets = from.offsets;
  const bool variable = step.by.spread != Spread::Bounded;
  const int64_t unit = std::gcd(variable ? step.by.stride : 0, step.arithmetic);
  const bool at_end = offsets.first > 0 && offsets.first == program_.objects[from.object].size;
  const Layout::Path path = layout_.parts_at(from.object, at_end ? 0 : offsets.first);
  for (const Layout::Part &part : path) {
    const Type &type = program_.types[part.type];
    if (type.kind == TypeKind::Union && !variable && unit < type.size)
      return offsets;
    if (type.kind != TypeKind::Array || !type.target)
      continue;
    const int64_t element = program_.types[type.target].size;
    const int64_t within = offsets.first - part.bytes.begin;
    if (element <= 0 || within % element != 0 || unit % element != 0)
      continue;
    if (offsets.stride == element || offsets.inner_stride == element)
      return offsets;
    if (!variable)
      return offsets + Offsets::at(step.arithmetic);
    const int64_t count = type.size >= kEndless ? kEndless : type.size / element;
    return offsets + Offsets::at(-within) + Offsets::elements(element, count);
  }
  return std::nullopt;
}

Location MemoryModel::shift_paper(const Location &from, const Step &step) const {
  Location to = from;
  Offsets members = step.by + Offsets::at(-step.arithmetic);
  const bool variable = step.by.spread != Spread::Bounded;
  if (from.offsets.spread != Spread::Bounded) {
    const TypeId type = program_.objects[from.object].type;
    const bool array = type && program_.types[type].kind == TypeKind::Array;
    return array || (!variable && step.arithmetic == 0)
               ? Location{from.object, from.offsets + step.by}
               : kT;
  }
  if (variable || step.arithmetic != 0) {
    const auto moved = paper_arithmetic(from, step);
    if (!moved)
      return kT;
    to.offsets = *moved;
    if (variable)
      members = Offsets::at(floor_mod(members.first, step.by.stride));
  }
  to.offsets = to.offsets + members;
  if (const auto bytes = union_at(to)) {
    // Members and indices within a union are dropped. Indices around it stay.
    const Offsets &sum = to.offsets;
    const int64_t size = bytes->end - bytes->begin;
    Offsets kept = Offsets::at(bytes->begin);
    if (sum.stride >= size || sum.span >= size)
      kept = kept + Offsets{0, sum.stride, sum.span};
    if (sum.inner_stride >= size || sum.inner_span >= size)
      kept = kept + Offsets{0, sum.inner_stride, sum.inner_span};
    to.offsets = kept;
  }
  return to;
}

Location MemoryModel::mask(const Location &from, Op op, int64_t bits) const {
  const Object &object = program_.objects[from.object];
  const auto changed = static_cast<uint64_t>(op == Op::And ? ~bits : bits);
  if (changed >= static_cast<uint64_t>(object.alignment))
    return shift(from, {Offsets::every(1)});
  const Offsets &offsets = from.offsets;
  const auto block = static_cast<int64_t>(std::bit_ceil(changed + 1));
  if (offsets.stride % block != 0 || offsets.inner_stride % block != 0) {
    if (!has_cells(object) || op == Op::Or || static_cast<int64_t>(changed) != block - 1)
      return shift(from, {Offsets::every(1)});
    const Offsets aligned = Offsets::every(block);
    return {from.object, offsets.spread == Spread::Saturated ? hull(aligned, aligned) : aligned};
  }
  const int64_t first = op == Op::And ? offsets.first & bits : offsets.first | bits;
  return has_cells(object) ? Location{from.object, offsets + Offsets::at(first - offsets.first)}
                           : from;
}

std::optional<Footprint> MemoryModel::touch(const Location &pointer, const Access &access) const {
  const Object &object = program_.objects[pointer.object];
  if (!has_cells(object) || access.size <= 0)
    return std::nullopt;
  const Location at = shift(pointer, access.step);
  if (at.object == kAnywhere)
    return Footprint{{at, 0}, false};

  // A size of 0 is that of an array declared without one.
  const ByteRange whole{0, object.size > 0 ? object.size : kEndless};
  ByteRange bytes = whole;
  std::optional<ByteRange> home;
  if (access.bytewise && (access.no_pointer || pointer.offsets.spread == Spread::Loose))
    home = home_of(pointer);
  else if (at.offsets.spread == Spread::Loose &&
           (access.no_pointer || access.size < program_.pointer_size))
    home = home_of(at);
  if (home)
    bytes = {home->begin, std::min(home->end, bytes.end)};

  int64_t size = std::min(access.size, kEndless);
  bool definite = at.offsets.exact() && size >= program_.pointer_size && !access.bytewise;
  if (model_ == Model::Paper)
    if (const auto members = union_at(at)) {
      size = std::max(size, members->end - at.offsets.first);
      definite = false;
    }

  auto offsets = clip(at.offsets, size, bytes);
  if (!offsets)
    return std::nullopt;
  // Bytes within a word are not told apart, unless a pointer can lie across two words. A constant
  // needs no cells, and may be a table of narrow offsets.
  const int64_t word = program_.pointer_size;
  const bool constant = object.read_only && model_ != Model::Paper;
  if (object.alignment >= word && !constant && !layout_.packs_pointer(object.type)) {
    const Region words = whole_words({{at.object, *offsets}, size}, word);
    definite = definite && (words.size == size || offsets->first + size >= bytes.end) &&
               words.location.offsets == *offsets;
    offsets = words.location.offsets;
    size = words.size;
    bytes = {bytes.begin - bytes.begin % word, std::min(round_up(bytes.end, word), whole.end)};
  }
  const int64_t end =
      std::min(offsets->first + offsets->span + offsets->inner_span + size, bytes.end);
  if (offsets->stride <= size) {
    // One run of bytes, without gaps.
    offsets = Offsets::at(std::max(offsets->first, bytes.begin));
    size = end - offsets->first;
  }
  if (access.declared_pointers &&
      !layout_.pointer_within(at.object, {std::max(offsets->first, bytes.begin), end}))
    return std::nullopt;
  return Footprint{{{at.object, *offsets}, size}, definite};
}

} // namespace lfcpa
