// All that differs between the versions of GCC, from 11 on. No other file asks for the version.
//
// gcc.h includes this after GCC's headers. To port to a new version, compare its tree.def,
// internal-fn.def, builtins.def and `pt_solution` with those of the last: an unknown function is
// only imprecise, since it counts as outside code, but an unknown flag of `pt_solution` is unsound.
#pragma once

#if BUILDING_GCC_MAJOR < 11
#error "lfcpa needs GCC 11 or later"
#endif

// Functions that were renamed keep their old names here.

#if BUILDING_GCC_MAJOR >= 13
inline bool array_at_struct_end_p(tree reference) { return array_ref_flexible_size_p(reference); }
#endif

#if BUILDING_GCC_MAJOR >= 15
inline bool gimple_asm_input_p(const gasm *assembly) { return gimple_asm_basic_p(assembly); }
#endif

namespace lfcpa::versions {

/// Sets `-Werror`, and returns what it was.
inline bool exchange_werror(bool value) {
#if BUILDING_GCC_MAJOR >= 14
  const bool before = global_dc->warning_as_error_requested_p();
  global_dc->set_warning_as_error_requested(value);
  return before;
#else
  return std::exchange(global_dc->warning_as_error_requested, value);
#endif
}

/// Collects now, however little has been allocated since the last time.
inline void collect_garbage() {
#if BUILDING_GCC_MAJOR >= 12
  ggc_collect(GGC_COLLECT_FORCE);
#else
  const int expand = std::exchange(param_ggc_min_expand, 0);
  const int least = std::exchange(param_ggc_min_heapsize, 0);
  ggc_collect();
  param_ggc_min_expand = expand;
  param_ggc_min_heapsize = least;
#endif
}

// Symbols

/// Whether the linker or the loader may put another definition in the place of this one.
inline bool is_interposable(const symtab_node *node) {
#if BUILDING_GCC_MAJOR >= 12
  return decl_replaceable_p(node->decl, node->semantic_interposition);
#else
  return decl_replaceable_p(node->decl);
#endif
}

/// Whether an `asm` outside any function has the symbol in an operand. It can have from GCC 15.
inline bool is_toplevel_asm_operand([[maybe_unused]] const_tree decl) {
#if BUILDING_GCC_MAJOR >= 16
  const bool is_symbol = TREE_CODE(decl) == FUNCTION_DECL || (VAR_P(decl) && is_global_var(decl));
  const symtab_node *node = is_symbol ? symtab_node::get(decl) : nullptr;
  return node && node->ref_by_asm;
#elif BUILDING_GCC_MAJOR == 15
  const auto find = [](tree *part, int *, void *wanted) {
    return *part == wanted ? *part : nullptr;
  };
  for (const asm_node *node = symtab->first_asm_symbol(); node; node = node->next)
    if (TREE_CODE(node->asm_str) == ASM_EXPR)
      for (tree operands : {ASM_INPUTS(node->asm_str), ASM_OUTPUTS(node->asm_str)})
        if (walk_tree_without_duplicates(&operands, find, const_cast<tree>(decl)))
          return true;
  return false;
#else
  return false;
#endif
}

// Statements and constants

/// Whether a clobber ends a variable's storage. Others only mark where a constructor starts or a
/// destructor ends, and programs do read what was there before.
inline bool ends_storage(const gassign *clobber) {
#if BUILDING_GCC_MAJOR >= 14
  return gimple_clobber_p(clobber, CLOBBER_STORAGE_END);
#elif BUILDING_GCC_MAJOR >= 12
  return gimple_clobber_p(clobber, CLOBBER_EOL);
#else
  return VAR_P(gimple_assign_lhs(clobber));
#endif
}

/// How many elements of an array one value of its initialiser stands for. From GCC 15, `#embed` and
/// long lists of bytes give one value for many.
inline int64_t elements_in([[maybe_unused]] const_tree value) {
#if BUILDING_GCC_MAJOR >= 15
  if (value && TREE_CODE(value) == RAW_DATA_CST)
    return RAW_DATA_LENGTH(value);
#endif
  return 1;
}

/// The internal function of GCC 11 that does the same to pointers as a later one.
inline internal_fn oldest_equivalent(internal_fn code) {
  switch (code) {
#if BUILDING_GCC_MAJOR >= 12
  case IFN_DEFERRED_INIT: // Gives an undefined value.
    return IFN_ASAN_POISON;
#endif
#if BUILDING_GCC_MAJOR >= 13
  case IFN_ASSUME: // Its condition is never evaluated.
    return IFN_NOP;
#endif
#if BUILDING_GCC_MAJOR >= 14
  case IFN_UADDC:
    return IFN_ADD_OVERFLOW;
  case IFN_USUBC:
    return IFN_SUB_OVERFLOW;
#endif
#if BUILDING_GCC_MAJOR >= 15
  case IFN_ACCESS_WITH_SIZE: // For `counted_by`; returns its first argument.
    return IFN_LAUNDER;
#endif
  default:
    return code;
  }
}

/// The same for a builtin.
inline built_in_function oldest_equivalent(built_in_function code) {
  switch (code) {
#if BUILDING_GCC_MAJOR >= 12
  case BUILT_IN_DYNAMIC_OBJECT_SIZE:
    return BUILT_IN_OBJECT_SIZE;
#endif
#if BUILDING_GCC_MAJOR >= 13
  case BUILT_IN_UNREACHABLE_TRAP:
    return BUILT_IN_TRAP;
#endif
#if BUILDING_GCC_MAJOR >= 14
  case BUILT_IN_STACK_ADDRESS:
    return BUILT_IN_DWARF_CFA;
  case BUILT_IN_GCC_NESTED_PTR_DELETED: // Frees what the scope no longer needs.
    return BUILT_IN_STACK_RESTORE;
#endif
#if BUILDING_GCC_MAJOR >= 16
  case BUILT_IN_OBSERVABLE_CHKPT: // Only holds the optimizers back.
    return BUILT_IN_UNWIND_INIT;
#endif
  default:
    return code;
  }
}

/// For `-ftrampoline-impl=heap`. Its arguments are a chain, a function, and where to put the
/// result.
inline bool makes_heap_trampoline([[maybe_unused]] built_in_function code) {
#if BUILDING_GCC_MAJOR >= 14
  return code == BUILT_IN_GCC_NESTED_PTR_CREATED;
#else
  return false;
#endif
}

// GCC's points-to solutions

/// Whether the memory may outlive the function. From GCC 14 what only the result leads to is kept
/// apart, in `escaped_return`, but a solution's own flags still tell of it.
inline bool outlives_function(pt_solution &solution) {
#if BUILDING_GCC_MAJOR >= 12
  return pt_solution_includes_global(&solution, false);
#else
  return pt_solution_includes_global(&solution);
#endif
}

/// From GCC 15, `p == q` is false if the two solutions do not meet, unless both have this flag.
/// Nothing else reads it.
inline bool may_share_address([[maybe_unused]] const pt_solution &solution) {
#if BUILDING_GCC_MAJOR >= 15
  return solution.const_pool;
#else
  return false;
#endif
}

inline void set_may_share_address([[maybe_unused]] pt_solution &solution) {
#if BUILDING_GCC_MAJOR >= 15
  solution.const_pool = 1;
#endif
}

} // namespace lfcpa::versions
