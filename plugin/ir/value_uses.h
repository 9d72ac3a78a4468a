// What can become of the integer in a register, as far as registers and direct calls show.
#pragma once

#include "ir/program.h"

namespace lfcpa {

class ValueUses {
public:
  explicit ValueUses(const Program &program);

  /// Unchanged but for conversions, as in a loop that copies bytes, or `may_alias` words.
  bool is_stored_as_character(FunctionId function, RegisterId reg) const {
    return stored_[first_[function] + reg.index];
  }
  /// Through shifts and other arithmetic too, as where a pointer is put together from its bytes.
  bool becomes_pointer(FunctionId function, RegisterId reg) const {
    return cast_[first_[function] + reg.index];
  }

private:
  Table<FunctionId, uint32_t> first_;
  std::vector<bool> stored_;
  std::vector<bool> cast_;
};

} // namespace lfcpa
