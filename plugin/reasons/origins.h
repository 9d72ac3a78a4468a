// Where each `unknown` and each escape of the whole program comes from.
//
// They feed each other: what is stored through `unknown` escapes, and what is loaded from an object
// that has escaped is `unknown`. One search runs forward from all the roots, breadth first, and
// gives each value and object the first chain that reaches it. It keeps to what the solution has,
// but knows no order of statements and no contexts.
#pragma once

#include "names/names.h"
#include "reasons/causes.h"
#include "solver/solution.h"

namespace lfcpa::cli {

struct Reason {
  Position position;
  /// None for the initialiser of a global.
  FunctionId function;
  /// `p = &a`, `p is passed to f as q`.
  std::string text;
};

struct Origin {
  Cause cause;
  /// The earliest first.
  std::vector<Reason> reasons;
};

class Origins {
public:
  /// Takes time in proportion to the program.
  Origins(const Solution &solution, const Names &names);
  ~Origins();

  /// Why a register can be `unknown`, and why an object has escaped; no value if no chain is found.
  std::optional<Origin> of_value(FunctionId function, RegisterId reg);
  std::optional<Origin> of_escape(ObjectId object);
  /// Null where `of_value` has no value.
  const Cause *cause_of(FunctionId function, RegisterId reg) const;

private:
  class Search;
  std::unique_ptr<Search> search_;
};

/// The cause for a statement that has `unknown` itself as an operand, or is an `Escape`.
Cause cause_at(const Program &program, const Names &names, Point point);

/// Whether a call of it hands control to the outside world.
inline bool is_outside_function(const Object &object) {
  return object.kind == ObjectKind::Function && (!object.function || object.replaceable);
}

/// The cause for a call of such a function.
Cause cause_of_call(const Program &program, const Names &names, Point call, ObjectId callee);

} // namespace lfcpa::cli
