// The calls that can be told from a program's text, before any set is known.
#pragma once

#include "ir/program.h"

#include <map>

namespace lfcpa {

/// The body that a call names, or else the copies that stand in for its targets.
boost::container::small_vector<FunctionId, 1> known_callees(const Program &program,
                                                            const Statement &call);

/// Has a call enter the copies of those callees that have one.
void redirect(Program &program, Statement &call, const std::map<FunctionId, FunctionId> &copies);

/// Every function, each after those that it calls unless they are recursive together.
struct CallOrder {
  explicit CallOrder(const Program &program);

  std::vector<FunctionId> callees_first;
  Table<FunctionId, bool> recursive;
};

/// The functions that the program's start or outside code can come to, by calls or by addresses.
Table<FunctionId, bool> possibly_reached(const Program &program);

} // namespace lfcpa
