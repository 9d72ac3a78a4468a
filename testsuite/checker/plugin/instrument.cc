#include "instrument.h"

#include "../runtime/tables.h"

// clang-format off
#include <gimplify.h>
#include <gimplify-me.h>
#include <stor-layout.h>
#include <tree-cfg.h>
#include <tree-dfa.h>
#include <tree-into-ssa.h>
// clang-format on

namespace lfcpa::checker {
namespace {

tree word_type() { return pointer_sized_int_node; }
tree word(uint64_t value) { return build_int_cstu(word_type(), value); }
tree word(tree value) { return fold_convert(word_type(), unshare_expr(value)); }
tree address_of(tree object) { return word(build_fold_addr_expr(object)); }

/// In bytes; null if it is not a constant.
tree fixed_size(tree object) {
  if (TREE_CODE(object) == FUNCTION_DECL)
    return word(1);
  tree size = DECL_P(object) ? DECL_SIZE_UNIT(object) : NULL_TREE;
  if (!size)
    size = TYPE_SIZE_UNIT(TREE_TYPE(object));
  return size && TREE_CODE(size) == INTEGER_CST ? word(size) : NULL_TREE;
}

/// The first byte of a memory reference; for a bit-field, the one that holds its first bit.
tree first_byte(tree reference) {
  poly_int64 bit_size;
  poly_int64 bit_offset;
  tree offset = NULL_TREE;
  machine_mode mode{};
  std::array<int, 3> flags{};
  tree base = get_inner_reference(reference, &bit_size, &bit_offset, &offset, &mode, &flags[0],
                                  &flags[1], &flags[2]);
  tree constant = build_int_cst(word_type(), bits_to_bytes_round_down(bit_offset));
  tree address = fold_build2(PLUS_EXPR, word_type(), address_of(unshare_expr(base)), constant);
  return offset ? fold_build2(PLUS_EXPR, word_type(), address, word(offset)) : address;
}

bool copies_pointer(gimple *statement) {
  return gimple_assign_ssa_name_copy_p(statement) &&
         POINTER_TYPE_P(TREE_TYPE(gimple_assign_lhs(statement)));
}

class Hooks {
public:
  explicit Hooks(size_t unit) : unit_(unit) {}

  /// How a hook is told one of the unit's functions, objects or sites.
  tree id(size_t index) const { return word(uint64_t{unit_} << CHECK_UNIT_SHIFT | index); }

  /// Appends a call of `__lfcpa_check_NAME`, and what computes its arguments.
  void call(gimple_seq &code, const std::string &name, std::initializer_list<tree> arguments,
            tree result = NULL_TREE) {
    auto_vec<tree> values;
    for (tree argument : arguments) {
      gimple_seq computation = nullptr;
      values.safe_push(force_gimple_operand(argument, &computation, true, NULL_TREE));
      gimple_seq_add_seq_without_update(&code, computation);
    }
    tree &hook = declarations_[name];
    if (!hook)
      hook = declare(name, arguments.size(), result ? word_type() : void_type_node);
    gcall *statement = gimple_build_call_vec(hook, values);
    gimple_call_set_lhs(statement, result);
    gimple_seq_add_stmt_without_update(&code, statement);
  }

private:
  static tree declare(const std::string &name, size_t arity, tree result) {
    std::vector<tree> parameters(arity, word_type());
    tree type = build_function_type_array(result, static_cast<int>(arity), parameters.data());
    tree hook = build_fn_decl(("__lfcpa_check_" + name).c_str(), type);
    // Some programs only link if GCC optimizes them, so the hooks must not seem to write memory.
    DECL_IS_NOVOPS(hook) = 1;
    DECL_ATTRIBUTES(hook) = tree_cons(get_identifier("leaf"), NULL_TREE, NULL_TREE);
    return hook;
  }

  size_t unit_;
  std::map<std::string, tree> declarations_;
};

/// Instruments the current function.
class Body {
public:
  Body(const Translation &translation, FunctionId function, Hooks &hooks)
      : translation_(translation), function_(function), hooks_(hooks),
        frame_(make_ssa_name(word_type())) {}

  void add_entry(const std::vector<ObjectId> &locals, const std::vector<ObjectId> &thread_locals) {
    gimple_seq code = nullptr;
    hooks_.call(code, "enter", {hooks_.id(function_.index)}, frame_);
    for (ObjectId id : locals) {
      tree decl = translation_.tree_of(id);
      hooks_.call(code, "local", {frame_, address_of(decl), fixed_size(decl), hooks_.id(id.index)});
    }
    for (ObjectId id : thread_locals) {
      tree decl = translation_.tree_of(id);
      hooks_.call(code, "thread_local", {address_of(decl), fixed_size(decl), hooks_.id(id.index)});
    }
    // A block of its own comes before all else that is added.
    basic_block entry = split_edge(single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(cfun)));
    gimple_stmt_iterator at = gsi_last_bb(entry);
    gsi_insert_seq_after(&at, code, GSI_NEW_STMT);
  }

  void add_site(const GimpleSite &found, size_t index) {
    const SiteKind kind = found.site.kind;
    if (kind == SiteKind::Block)
      return before(found.statement, "reached", {hooks_.id(index)});
    if (kind == SiteKind::NullTest)
      return before(found.statement, "value", {frame_, hooks_.id(index), word(found.reached)});
    if (kind == SiteKind::Loaded)
      return after(found.statement, "value", {frame_, hooks_.id(index), word(found.reached)});
    const bool access = kind == SiteKind::Load || kind == SiteKind::Store;
    tree address = access ? first_byte(found.reached) : word(found.reached);
    if (kind == SiteKind::Store && is_gimple_call(found.statement))
      after(found.statement, "access", {frame_, hooks_.id(index), address});
    else
      before(found.statement, "access", {frame_, hooks_.id(index), address});
  }

  void add_statement(gimple *statement, uint32_t origin, bool listed) {
    if (is_a<greturn *>(statement))
      before(statement, "leave", {frame_});
    else if (gimple_clobber_p(statement))
      remove_clobber(statement);
    else if (gimple_call_builtin_p(statement, BUILT_IN_INIT_TRAMPOLINE))
      add_trampoline(statement);
    else if (listed && is_gimple_call(statement))
      add_allocation(statement, origin);
    else if (listed && copies_pointer(statement)) // `obstack_finish` is a macro.
      after(statement, "returned", {frame_, word(origin), word(gimple_assign_lhs(statement))});
  }

private:
  void before(gimple *statement, const char *hook, std::initializer_list<tree> arguments) {
    // Such a call must stay first in its block.
    if (is_gimple_call(statement) && (gimple_call_flags(statement) & ECF_RETURNS_TWICE) != 0)
      return;
    gimple_seq code = nullptr;
    hooks_.call(code, hook, arguments);
    gimple_stmt_iterator at = gsi_for_stmt(statement);
    gsi_insert_seq_before(&at, code, GSI_SAME_STMT);
  }

  void after(gimple *statement, const char *hook, std::initializer_list<tree> arguments) {
    const bool last = stmt_ends_bb_p(statement);
    edge onward = last ? find_fallthru_edge(gimple_bb(statement)->succs) : nullptr;
    if (last && !onward)
      return;
    gimple_seq code = nullptr;
    hooks_.call(code, hook, arguments);
    gimple_stmt_iterator at = gsi_for_stmt(statement);
    if (last)
      gsi_insert_seq_on_edge_immediate(onward, code);
    else
      gsi_insert_seq_after(&at, code, GSI_SAME_STMT);
  }

  /// Without its clobbers, a local keeps its bytes to itself for the whole call.
  static void remove_clobber(gimple *statement) {
    gimple_stmt_iterator at = gsi_for_stmt(statement);
    gsi_replace(&at, gimple_build_nop(), true);
    unlink_stmt_vdef(statement);
    release_defs(statement);
  }

  /// A pointer to a nested function is the address of its trampoline.
  void add_trampoline(gimple *call) {
    const ObjectId nested = translation_.object_of(TREE_OPERAND(gimple_call_arg(call, 1), 0));
    if (nested)
      before(call, "local",
             {frame_, word(gimple_call_arg(call, 0)), word(1), hooks_.id(nested.index)});
  }

  /// The runtime relies on each `alloca` lying below the earlier ones. GCC would make one of a
  /// constant size an array, anywhere in the frame.
  void hide_size(gimple *call) {
    gimple_seq code = nullptr;
    tree size = make_ssa_name(word_type());
    hooks_.call(code, "same", {word(gimple_call_arg(call, 0))}, size);
    gimple_stmt_iterator at = gsi_for_stmt(call);
    gsi_insert_seq_before(&at, code, GSI_SAME_STMT);
    gimple_call_set_arg(call, 0, size);
    update_stmt(call);
  }

  void add_allocation(gimple *call, uint32_t origin) {
    tree result = gimple_call_lhs(call);
    const bool pointer =
        result && TREE_CODE(result) == SSA_NAME && POINTER_TYPE_P(TREE_TYPE(result));
    if (!gimple_alloca_call_p(call)) {
      before(call, "call", {frame_, word(origin)});
      after(call, "returned", {frame_, word(origin), word(pointer ? result : size_zero_node)});
    } else if (pointer) {
      hide_size(call);
      after(call, "alloca", {frame_, word(origin), word(result), word(gimple_call_arg(call, 0))});
    }
  }

  const Translation &translation_;
  FunctionId function_;
  Hooks &hooks_;
  tree frame_;
};

/// The analysis takes the body of an `extern template` for the library's copy of it. Only this one
/// is instrumented, so it has to be the one that runs.
void keep_external_body(tree function) {
  if (!DECL_EXTERNAL(function) || lookup_attribute("gnu_inline", DECL_ATTRIBUTES(function)) ||
      !std::string_view(IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(function))).starts_with("_Z"))
    return;
  DECL_EXTERNAL(function) = 0;
  DECL_VISIBILITY(function) = VISIBILITY_HIDDEN;
  cgraph_node::get(function)->externally_visible = true;
}

/// The linker joins the units' arrays, since they are in one section.
void define_statics(const Translation &translation, const std::vector<Static> &statics,
                    const Hooks &hooks) {
  vec<constructor_elt, va_gc> *words = nullptr;
  for (const Static &entry : statics) {
    tree object = translation.tree_of(entry.object);
    if (VAR_P(object))
      TREE_ADDRESSABLE(object) = 1;
    for (tree value :
         {build_fold_addr_expr(object), fixed_size(object), hooks.id(entry.object.index)})
      CONSTRUCTOR_APPEND_ELT(words, NULL_TREE, fold_convert(ptr_type_node, value));
  }
  // An entry of zeros follows, so that the section exists.
  const size_t length = vec_safe_length(words) + sizeof(check_static) / sizeof(uintptr_t);
  tree value = build_constructor(build_array_type_nelts(ptr_type_node, length), words);
  TREE_CONSTANT(value) = 1;
  TREE_STATIC(value) = 1;
  tree decl = build_decl(BUILTINS_LOCATION, VAR_DECL, get_identifier("__lfcpa_check_statics"),
                         TREE_TYPE(value));
  TREE_STATIC(decl) = 1;
  DECL_ARTIFICIAL(decl) = 1;
  DECL_IGNORED_P(decl) = 1;
  DECL_PRESERVE_P(decl) = 1;
  DECL_USER_ALIGN(decl) = 1;
  SET_DECL_ALIGN(decl, alignof(check_static) * BITS_PER_UNIT);
  SET_DECL_ASSEMBLER_NAME(decl, DECL_NAME(decl));
  DECL_INITIAL(decl) = value;
  set_decl_section_name(decl, "lfcpa_check_statics");
  varpool_node::add(decl);
}

bool addressable_variable(tree decl) {
  return (VAR_P(decl) || TREE_CODE(decl) == PARM_DECL || TREE_CODE(decl) == RESULT_DECL) &&
         TREE_ADDRESSABLE(decl) && !DECL_HAS_VALUE_EXPR_P(decl) && fixed_size(decl);
}

bool has_static_address(tree object, bool linked) {
  switch (TREE_CODE(object)) {
  case STRING_CST:
  case CONST_DECL:
    return fixed_size(object) != NULL_TREE;
  case VAR_DECL:
    return is_global_var(object) && !DECL_THREAD_LOCAL_P(object) && !DECL_HARD_REGISTER(object) &&
           (addressable_variable(object) ||
            (DECL_VIRTUAL_P(object) && !DECL_EXTERNAL(object) && fixed_size(object)) ||
            (linked && (TREE_PUBLIC(object) || DECL_SECTION_NAME(object)) &&
             !DECL_EXTERNAL(object) && fixed_size(object)));
  case FUNCTION_DECL: {
    // A library need not export the functions in its virtual tables.
    const cgraph_node *node = cgraph_node::get(object);
    return node && node->address_taken && !(DECL_EXTERNAL(object) && DECL_VIRTUAL_P(object));
  }
  default:
    return false;
  }
}

} // namespace

std::vector<Static> static_objects(const Translation &translation, bool linked) {
  std::vector<Static> statics;
  for (ObjectId id : translation.trees.ids())
    if (tree object = translation.trees[id]; object && has_static_address(object, linked))
      statics.push_back({id, TREE_CODE(object) == STRING_CST || TREE_CODE(object) == CONST_DECL});
  return statics;
}

void instrument(const Translation &translation, size_t unit, const std::vector<GimpleSite> &sites,
                const std::vector<Static> &statics, const std::optional<Needs> &needs) {
  std::vector<ObjectId> thread_locals;
  Table<FunctionId, std::vector<ObjectId>> locals(translation.functions.size());
  for (ObjectId id : translation.trees.ids()) {
    tree decl = translation.trees[id];
    if (!decl || !addressable_variable(decl))
      continue;
    if (!is_global_var(decl))
      locals[translation.program.objects[id].function].push_back(id);
    else if (DECL_THREAD_LOCAL_P(decl))
      thread_locals.push_back(id);
  }
  Hooks hooks(unit);
  size_t site = 0;
  for (FunctionId function : translation.functions.ids()) {
    if (!has_body(translation, function))
      continue;
    const FunctionSource &source = translation.functions[function];
    keep_external_body(source.node->decl);
    push_cfun(DECL_STRUCT_FUNCTION(source.node->decl));
    Body body(translation, function, hooks);
    body.add_entry(locals[function], thread_locals);
    for (; site < sites.size() && sites[site].site.function == function; ++site)
      if (!needs || needs->sites[site])
        body.add_site(sites[site], site);
    for (uint32_t origin = 1; origin < source.statements.size(); ++origin)
      body.add_statement(source.statements[origin], origin,
                         !needs || needs->calls.contains({function, origin}));
    update_ssa(TODO_update_ssa);
    cgraph_edge::rebuild_edges();
    free_dominance_info(CDI_DOMINATORS);
    pop_cfun();
  }
  define_statics(translation, statics, hooks);
}

} // namespace lfcpa::checker
