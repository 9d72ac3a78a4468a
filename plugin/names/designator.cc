// A search down the type. Offsets are first cut to the extent, so that they are always `Bounded`;
// each array then takes up the strides that are multiples of its element. Where members overlap,
// as in a union, the one that fits best wins.
#include "names/designator.h"

#include "ir/type_queries.h"

#include <algorithm>
#include <numeric>
#include <optional>

namespace lfcpa {
namespace {

// Types from a damaged file can be cyclic, and nested unions have exponentially many paths.
constexpr int kMaxDepth = 1000;
constexpr int kMaxVisits = 20000;

int64_t last(const Offsets &offsets) { return offsets.first + offsets.span + offsets.inner_span; }

/// `first`, and each `stride` from there up to `limit`.
Offsets series(int64_t first, int64_t stride, int64_t limit) {
  const int64_t span = (limit - first) / stride * stride;
  return span == 0 ? Offsets::at(first) : Offsets{first, stride, span};
}

/// The offsets within `size` bytes at `begin`, counted from there. It can be a superset.
std::optional<Offsets> clip(Offsets offsets, int64_t begin, int64_t size) {
  offsets.first -= begin;
  const bool bounded = offsets.spread == Spread::Bounded;
  if (bounded && offsets.first >= 0 && last(offsets) < size)
    return offsets;
  if (offsets.exact())
    return {};
  if (bounded && offsets.inner_stride != 0 && offsets.first >= 0 && offsets.first < size) {
    Offsets rows = offsets;
    rows.span = std::min(rows.span, (size - 1 - rows.first) / rows.stride * rows.stride);
    if (last(rows) < size)
      return rows.span != 0 ? rows : Offsets{rows.first, rows.inner_stride, rows.inner_span};
  }
  const int64_t period = std::gcd(offsets.stride, offsets.inner_stride);
  const int64_t first =
      bounded && offsets.first >= 0 ? offsets.first : floor_mod(offsets.first, period);
  const int64_t limit = bounded ? std::min(last(offsets), size - 1) : size - 1;
  if (first > limit)
    return {};
  return series(first, period, limit);
}

/// Where the offsets fall within an element, whichever element that is.
Offsets within_element(const Offsets &offsets, int64_t element) {
  Offsets rest = offsets;
  rest.first %= element;
  if (rest.stride % element == 0)
    rest = {rest.first, rest.inner_stride, rest.inner_span};
  if (rest.stride % element == 0)
    return Offsets::at(rest.first);
  if (last(rest) < element)
    return rest;
  const int64_t period = std::gcd(std::gcd(rest.stride, rest.inner_stride), element);
  return series(rest.first % period, period, element - 1);
}

/// Units that were linked each bring their own copy of a type, which may be incomplete.
bool same_type(const Program &program, TypeId a, TypeId b) {
  for (int depth = 0; a != b; ++depth) {
    if (!a || !b || depth == kMaxDepth)
      return false;
    const Type &x = program.types[a];
    const Type &y = program.types[b];
    if (x.kind != y.kind || x.name != y.name)
      return false;
    if (is_record(x))
      return !x.name.empty() ||
             (x.size == y.size &&
              std::ranges::equal(x.members, y.members, {}, &Member::name, &Member::name));
    if (x.size != y.size && x.size < kEndless && y.size < kEndless)
      return false;
    a = x.target;
    b = y.target;
  }
  return true;
}

/// The array that a struct ends in, at any depth.
const Type *trailing_array(const Program &program, TypeId id) {
  for (int depth = 0; id && depth < kMaxDepth; ++depth) {
    const Type &type = program.types[id];
    if (type.kind == TypeKind::Array)
      return &type;
    if (!is_record(type) || type.members.empty())
      break;
    id = type.members.back().type;
  }
  return nullptr;
}

/// Unlike `size_of`, it is 0 for an empty type.
int64_t declared_size(const Program &program, TypeId id) {
  return id ? program.types[id].size : kEndless;
}

std::string signed_offset(int64_t offset) {
  return (offset < 0 ? "" : "+") + std::to_string(offset);
}

/// Worst first.
enum class Fit : uint8_t { NoMember, InsideScalar, Start, Wanted };

struct Found {
  std::vector<Designator> all;
  Fit fit = Fit::NoMember;
};

/// A member or element, and the offsets within it.
struct Place {
  TypeId type;
  int64_t size = 0;
  Offsets offsets;
  /// What the designators of its members start with.
  std::string prefix;
  /// Its own designator. An anonymous member has none, unless it starts where its parent does.
  std::optional<std::string> self;
  int depth = 0;
};

class Search {
public:
  Search(const Program &program, Model model, const Wanted &wanted)
      : program_(program), model_(model), wanted_(wanted) {}

  Found in_extent(const Extent &extent, const Offsets &offsets) {
    const Place whole{extent.type, extent.size, offsets, "", ""};
    if (!extent.type || program_.types[extent.type].kind == TypeKind::Void)
      return in_scalar(whole);
    const Type &type = program_.types[extent.type];
    const bool array = repeats(extent, offsets);
    const std::optional<Offsets> inside = clip(offsets, 0, std::max<int64_t>(extent.size, 1));
    if (!inside) {
      const int64_t element = array                          ? type.size
                              : type.kind == TypeKind::Array ? declared_size(program_, type.target)
                                                             : 0;
      // C lets a pointer stand just past the last element.
      if (offsets == Offsets::at(extent.size) && element > 0 && extent.size % element == 0)
        return {{{index(std::to_string(extent.size / element)), {}}}};
      return no_member(whole);
    }
    Place place = whole;
    place.offsets = *inside;
    if (array && last(*inside) >= type.size)
      return in_array(place, extent.type);
    return in(place);
  }

private:
  /// Whether what lies beyond the type is more of the same, and not a tail of the first.
  bool repeats(const Extent &extent, const Offsets &offsets) const {
    const int64_t size = program_.types[extent.type].size;
    if (!extent.repeats || size <= 0 || size >= extent.size ||
        (extent.size < kEndless && extent.size % size != 0))
      return false;
    const Type *tail =
        is_record(program_.types[extent.type]) ? trailing_array(program_, extent.type) : nullptr;
    if (tail == nullptr)
      return true;
    const bool flexible =
        tail->size >= kEndless || tail->size <= declared_size(program_, tail->target);
    const bool runs_on = offsets.spread == Spread::Bounded && offsets.span >= kEndless;
    return !flexible && !runs_on;
  }

  std::string index(const std::string &value) const {
    return model_ == Model::Paper ? "." + value : "[" + value + "]";
  }
  std::string any() const { return model_ == Model::Paper ? "⊥" : "*"; }

  bool is_wanted(TypeId id) const {
    if (wanted_.type && same_type(program_, id, wanted_.type))
      return true;
    const Type &type = program_.types[id];
    return wanted_.access_size == type.size &&
           (type.kind == TypeKind::Pointer ? !wanted_.type : type.size > program_.pointer_size);
  }

  Found in(const Place &place) {
    if (!place.type)
      return in_scalar(place);
    const bool starts = place.self && place.offsets == Offsets{};
    if (starts && is_wanted(place.type))
      return {{{*place.self, place.type}}, Fit::Wanted};
    const bool outermost = starts && wanted_.access_size == 0;
    if (outermost && !wanted_.type)
      return {{{*place.self, place.type}}, Fit::Start};
    Found inner = below(place);
    if (starts && inner.fit < (outermost ? Fit::Wanted : Fit::Start))
      return {{{*place.self, place.type}}, Fit::Start};
    return inner;
  }

  Found below(const Place &place) {
    const Type &type = program_.types[place.type];
    if (place.depth >= kMaxDepth || ++visits_ > kMaxVisits)
      return no_member(place);
    if (type.kind == TypeKind::Array)
      return in_array(place, type.target);
    if (type.kind == TypeKind::Union && model_ == Model::Paper)
      return {{{place.self.value_or(place.prefix), place.type}}, Fit::Start};
    if (is_record(type))
      return in_record(place, type);
    return place.offsets.first < type.size ? in_scalar(place) : no_member(place);
  }

  Found in_scalar(const Place &place) const {
    if (wanted_.access_size != 0 && place.offsets != Offsets{})
      return no_member(place);
    return {{{place.prefix, {}}}, Fit::InsideScalar};
  }

  Found no_member(const Place &place) const {
    const Offsets &offsets = place.offsets;
    const std::string tail = !offsets.exact()     ? "+" + any()
                             : offsets.first != 0 ? signed_offset(offsets.first)
                                                  : "";
    return {{{place.self.value_or(place.prefix) + tail, {}}}};
  }

  Found in_array(const Place &place, TypeId element) {
    const int64_t size = declared_size(program_, element);
    const Offsets &offsets = place.offsets;
    if (size <= 0 || (size >= kEndless && offsets != Offsets{})) {
      // Rows of variable length: which one holds an offset is not known.
      return {{{place.prefix + index(any()), {}}}, Fit::InsideScalar};
    }
    const int64_t number = offsets.first / size;
    const bool one = number == last(offsets) / size;
    const std::string text = place.prefix + index(one ? std::to_string(number) : any());
    return in({element, size, within_element(offsets, size), text, text, place.depth + 1});
  }

  /// A trailing array takes all the room that there is.
  int64_t room(const Place &place, const Type &record, const Member &member) const {
    const bool at_end = record.kind == TypeKind::Union || &member == &record.members.back();
    const int64_t size = declared_size(program_, member.type);
    const bool extends = place.size > record.size || size >= kEndless;
    return at_end && extends && trailing_array(program_, member.type) != nullptr
               ? place.size - member.offset
               : size;
  }

  Place member_place(const Place &place, const Member &member, int64_t size,
                     const Offsets &offsets) const {
    Place inner{member.type, size, offsets, place.prefix, {}, place.depth + 1};
    if (!member.name.empty()) {
      inner.prefix += "." + member.name;
      inner.self = inner.prefix;
    } else if (member.offset == 0) {
      inner.self = place.self;
    } else if (member.type && !program_.types[member.type].name.empty()) {
      // A base class goes by the name of its type, less `struct` or `class`.
      std::string_view base = program_.types[member.type].name;
      for (std::string_view keyword : {"struct ", "class "})
        if (base.starts_with(keyword))
          base.remove_prefix(keyword.size());
      inner.self = place.prefix + "." + std::string(base);
    }
    return inner;
  }

  Found in_record(const Place &place, const Type &record) {
    std::optional<Found> best;
    for (const Member &member : record.members) {
      if (member.offset > place.offsets.first || (best && best->fit == Fit::Wanted))
        break;
      const int64_t size = room(place, record, member);
      if (last(place.offsets) - member.offset >= size)
        continue;
      Found found =
          in(member_place(place, member, size, *clip(place.offsets, member.offset, size)));
      if (!best || found.fit > best->fit)
        best = std::move(found);
    }
    if (best)
      return *best;
    return place.offsets.exact() ? no_member(place) : across_members(place, record);
  }

  Found across_members(const Place &place, const Type &record) {
    Found result{.fit = Fit::InsideScalar};
    for (const Member &member : record.members) {
      const int64_t size = room(place, record, member);
      const std::optional<Offsets> part = clip(place.offsets, member.offset, size);
      if (!part)
        continue;
      Place inner = member_place(place, member, size, *part);
      if (member.offset == 0 && *part == Offsets{}) {
        // The record itself is one of the names of this address.
        inner = place;
        inner.offsets = {};
      }
      const Found found = in(inner);
      result.all.insert(result.all.end(), found.all.begin(), found.all.end());
      if (result.all.size() > wanted_.limit)
        return {{{place.prefix + "." + any(), {}}}, Fit::InsideScalar};
    }
    return result.all.empty() ? no_member(place) : result;
  }

  const Program &program_;
  Model model_;
  Wanted wanted_;
  int visits_ = 0;
};

} // namespace

Offsets named_offsets(const Offsets &offsets) {
  if (offsets.spread != Spread::Loose || offsets.exact())
    return offsets;
  return {offsets.first, offsets.stride, offsets.span};
}

std::vector<Designator> designators(const Program &program, Model model, const Extent &extent,
                                    const Offsets &offsets, const Wanted &wanted) {
  return Search(program, model, wanted).in_extent(extent, named_offsets(offsets)).all;
}

} // namespace lfcpa
