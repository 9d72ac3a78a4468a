// From GIMPLE to the solution: where a statement lies in the IR, and which registers an SSA name
// is.
#pragma once

#include "solver/solution.h"

#include <optional>
#include <vector>

#include "gcc/translate.h"

namespace lfcpa::writeback {

/// The points of one translated function. They hold for its per-call copies too.
struct Sites {
  /// By `Statement::origin`: the statements made of it, in block order.
  std::vector<boost::container::small_vector<Point, 1>> points;
  /// Just after each register's definition; no value for a parameter or an undefined register.
  Table<RegisterId, std::optional<Point>> defined;
};

Sites sites_of(const Translation &translation, FunctionId function);

/// Asks the solver for the sets of the pointer SSA names that `wanted` picks.
void keep_pointers_live(const Translation &translation, SolverOptions &options,
                        const std::function<bool(tree name, tree function_decl)> &wanted);

/// The function's GIMPLE; null for a thunk and for what `prepare` added.
function *body_of(const Translation &translation, FunctionId id);

/// The one register of a pointer's SSA name; none for any other name.
RegisterId pointer_register(const FunctionSource &source, const_tree name);

/// The per-call copies of a function have locals of their own, which are one declaration to GCC.
struct Originals {
  explicit Originals(const Program &program);
  /// For any other object, itself.
  Table<ObjectId, ObjectId> of;
  std::multimap<ObjectId, ObjectId> copies;
};

/// Several sets as one.
struct Union {
  /// Sorted.
  std::vector<Location> locations;
  bool approximated = false;

  void add(const Pointees &pointees);
};

/// What a pointer variable in memory holds at any time, by the pre-analysis.
Union contents_of(const Solution &solution, const Originals &originals, ObjectId variable);

/// Whether the function has contexts, and each of them reaches the point.
bool always_reached(const Solution &solution, Point at);

/// Calls `visit(tree)` for each SSA name of pointer type.
template <class Visit>
void for_each_pointer(function *body, Visit visit) {
  unsigned version = 0;
  tree name = NULL_TREE;
  FOR_EACH_SSA_NAME(version, name, body) {
    if (POINTER_TYPE_P(TREE_TYPE(name)))
      visit(name);
  }
}

/// Calls `visit(gimple *)` for each statement but the φs.
template <class Visit>
void for_each_gimple(function *body, Visit visit) {
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, body) {
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
      visit(gsi_stmt(at));
  }
}

/// Calls `visit(gcall *)` for each call.
template <class Visit>
void for_each_call(function *body, Visit visit) {
  for_each_gimple(body, [&](gimple *statement) {
    if (auto *call = dyn_cast<gcall *>(statement))
      visit(call);
  });
}

/// Calls `visit(tree)` for the parameters, the result and the locals, static ones included.
template <class Visit>
void for_each_declaration(function *body, Visit visit) {
  for (tree parameter = DECL_ARGUMENTS(body->decl); parameter; parameter = DECL_CHAIN(parameter))
    visit(parameter);
  if (tree result = DECL_RESULT(body->decl))
    visit(result);
  unsigned index = 0;
  tree local = NULL_TREE;
  FOR_EACH_LOCAL_DECL(body, index, local) {
    if (VAR_P(local))
      visit(local);
  }
}

} // namespace lfcpa::writeback
