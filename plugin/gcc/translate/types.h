// GCC's types as the IR's. Types that differ only by qualifiers or typedefs get one id.
#pragma once

#include "ir/program.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <map>
#include <tuple>

#include "gcc/gcc.h"

namespace lfcpa {

/// The value of an integer constant, read as signed; none for anything else, or if it is huge.
std::optional<int64_t> small_constant(const_tree expression);

/// In bytes; `kEndless` if incomplete or variable.
int64_t size_of(const_tree type);

/// The text of an identifier; empty for null.
std::string text_of(const_tree identifier);

/// Whether it is an array that the middle end indexes, or the parts of a vector or complex.
bool has_elements(const_tree type);

class Types {
public:
  Types(Table<TypeId, Type> &table, int64_t pointer_size)
      : table_(&table), pointer_size_(pointer_size) {}

  TypeId of(const_tree type);
  /// What a pointer or reference points to; none for other types.
  TypeId pointee_of(const_tree type);
  TypeId endless_array_of(TypeId element);
  /// The layout of a polymorphic class's vtable, as in ir/hierarchy.h; none for other types.
  TypeId layout_of(const_tree type);

  /// Fills in the members of every type named so far, and of the types that those name.
  void finish();

private:
  TypeId intern(Type type);
  TypeId leaf(const_tree type, const_tree named);
  std::vector<Member> members_of(const_tree type);
  void complete_pointees();

  Table<TypeId, Type> *table_;
  int64_t pointer_size_;
  boost::unordered_flat_map<const_tree, TypeId> known_;
  std::map<std::tuple<TypeKind, std::string, int64_t, TypeId>, TypeId> shapes_;
  /// Structs, unions and functions that still lack their members. They can nest without limit.
  std::vector<std::pair<TypeId, const_tree>> unfinished_;
};

} // namespace lfcpa
