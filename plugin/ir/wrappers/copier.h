// Makes per-call copies of functions.
#pragma once

#include "ir/program.h"

namespace lfcpa {

class Copier {
public:
  explicit Copier(Program &program);

  /// A copy of a function, or of a copy, with locals of its own. Nothing calls it yet.
  FunctionId copy(FunctionId source);

private:
  Program &program_;
  Table<FunctionId, std::vector<ObjectId>> locals_;
};

} // namespace lfcpa
