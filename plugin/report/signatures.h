// The usual way to resolve an indirect call without a points-to analysis, as a baseline: it can
// reach each function whose address is taken anywhere, and whose type equals the call's.
#pragma once

#include "ir/program.h"

#include <map>
#include <string>

namespace lfcpa {

class SignatureMatching {
public:
  explicit SignatureMatching(const Program &program);

  /// How many functions a call through this function type can reach.
  uint64_t matches(TypeId called);

private:
  /// Equal for equal types. Qualifiers and typedefs do not count, and a struct is its tag.
  uint32_t class_of(TypeId type);

  const Program &program_;
  std::map<TypeId, uint32_t> classes_;
  std::map<std::pair<std::string, std::vector<int64_t>>, uint32_t> shapes_;
  /// By class.
  std::map<uint32_t, uint64_t> functions_;
};

} // namespace lfcpa
