// The things that the reports are about: the functions of the source that an entry point
// reaches, and in them each dereference and call with its set.
#pragma once

#include "solver/solution.h"

#include <string>
#include <vector>

namespace lfcpa {

/// Neither synthetic nor a per-call copy.
inline bool in_source(const Function &function) {
  return !function.synthetic && !function.original;
}

/// The functions of the source that have a context, in the order of their ids.
std::vector<FunctionId> reached_functions(const Solution &solution);

/// The other functions of the source, less the probes.
std::vector<FunctionId> unreached_functions(const Solution &solution);

/// Whether this is the `Use` that `prepare` leaves for a call that it replaces by a model.
bool is_library_call(const Program &program, const Statement &statement);

/// Whether this is the store by which a variable loses its value at the end of its scope.
bool ends_scope(const Statement &statement);

/// `global`, `heap` and so on.
const char *kind_name(ObjectKind kind);

/// Each fallback that was taken, in words.
std::vector<std::string> describe(const Fallbacks &fallbacks);

/// A reached dereference or call.
struct PointerUse {
  Point point;
  const Statement *statement = nullptr;
  /// The set of operand 0, over all contexts.
  Pointees pointees;

  Operand pointer() const { return statement->operands.front(); }
  bool is_call() const { return statement->op != Op::Dereference; }
  bool is_indirect_call() const { return is_call() && pointer().reg(); }
};

/// In block order.
std::vector<PointerUse> pointer_uses(const Solution &solution, FunctionId function);

} // namespace lfcpa
