// Indices that cannot be mixed up, and the tables that they index.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace lfcpa {

/// An index into a `Table`. The default value names nothing and tests false.
template <class Tag>
struct Id {
  static constexpr uint32_t kNone = UINT32_MAX;
  uint32_t index = kNone;

  constexpr Id() = default;
  constexpr explicit Id(size_t value) : index(static_cast<uint32_t>(value)) {}
  constexpr explicit operator bool() const { return index != kNone; }
  constexpr auto operator<=>(const Id &) const = default;
  friend constexpr size_t hash_value(Id id) { return id.index; }
};

/// The ids below a bound, for `for (ObjectId id : program.objects.ids())`.
template <class I>
struct IdRange {
  struct Iterator {
    uint32_t index;
    I operator*() const { return I(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator &) const = default;
  };
  uint32_t bound;
  Iterator begin() const { return {0}; }
  Iterator end() const { return {bound}; }
};

/// A vector that only ids of one kind can index.
template <class I, class T>
class Table : public std::vector<T> {
  using Base = std::vector<T>;

public:
  using Base::Base;
  decltype(auto) operator[](I id) { return Base::operator[](id.index); }
  decltype(auto) operator[](I id) const { return Base::operator[](id.index); }
  I add(T value) {
    this->push_back(std::move(value));
    return I(this->size() - 1);
  }
  /// The ids that exist now; entries added during the loop are not visited.
  IdRange<I> ids() const { return {static_cast<uint32_t>(this->size())}; }
};

using BlockId = Id<struct BlockTag>;
using FileId = Id<struct FileTag>;
using FunctionId = Id<struct FunctionTag>;
using ObjectId = Id<struct ObjectTag>;
using PlaneId = Id<struct PlaneTag>;
using RedirectId = Id<struct RedirectTag>;
using RegisterId = Id<struct RegisterTag>;
using TypeId = Id<struct TypeTag>;
using VariableId = Id<struct VariableTag>;

} // namespace lfcpa
