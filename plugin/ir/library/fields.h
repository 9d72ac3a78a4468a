// Where a type keeps its pointers.
#pragma once

#include "ir/program.h"

#include <vector>

namespace lfcpa {

/// A pointer, or a stretch of bytes without one. Within an array, it repeats.
struct Field {
  Offsets at;
  int64_t size = 0;
  /// None for the bytes.
  TypeId pointer;
};

class Fields {
public:
  explicit Fields(const Program &program);

  bool holds_pointer(TypeId type) const { return type && holds_pointer_[type]; }

  /// Those of a union's members overlap. Empty if the type has too many.
  std::vector<Field> of(TypeId type) const;

private:
  bool add(TypeId type, const Offsets &at, size_t &visits, std::vector<Field> &fields) const;

  const Program &program_;
  Table<TypeId, bool> holds_pointer_;
};

} // namespace lfcpa
