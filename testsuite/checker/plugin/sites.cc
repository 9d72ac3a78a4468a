#include <fmt/format.h>

#include "sites.h"

// clang-format off
#include <gimple-walk.h>
// clang-format on

namespace lfcpa::checker {
namespace {

bool is_pointer_variable(tree value) {
  return TREE_CODE(value) == SSA_NAME && POINTER_TYPE_P(TREE_TYPE(value));
}

/// Where GCC 11 drops an unused parameter, it leaves the dead loads through it for a later pass. A
/// check would bring them back to life.
bool is_dead_load(const gimple *statement) {
  if (!gimple_assign_load_p(statement) || TREE_CODE(gimple_assign_lhs(statement)) != SSA_NAME)
    return false;
  const_tree base = get_base_address(gimple_assign_rhs1(statement));
  tree pointer = base && TREE_CODE(base) == MEM_REF ? TREE_OPERAND(base, 0) : NULL_TREE;
  return pointer && TREE_CODE(pointer) == SSA_NAME && SSA_NAME_IS_DEFAULT_DEF(pointer) &&
         (!SSA_NAME_VAR(pointer) || VAR_P(SSA_NAME_VAR(pointer)));
}

/// Finds the sites of one function.
class Finder {
public:
  Finder(const Translation &translation, FunctionId function, std::vector<GimpleSite> &sites)
      : source_(translation.functions[function]), function_(function), sites_(sites) {}

  void add_blocks() {
    basic_block block = nullptr;
    FOR_EACH_BB_FN(block, DECL_STRUCT_FUNCTION(source_.node->decl)) {
      statement_ = gsi_stmt(gsi_start_nondebug_after_labels_bb(block));
      if (statement_ && !bb_has_abnormal_pred(block) && source_.blocks[block->index])
        add(SiteKind::Block, NULL_TREE, NULL_TREE);
    }
  }

  void add_statements() {
    for (origin_ = 1; origin_ < source_.statements.size(); ++origin_) {
      statement_ = source_.statements[origin_];
      if (is_dead_load(statement_))
        continue;
      auto *call = dyn_cast<gcall *>(statement_);
      // A clobber and an operand of assembly name memory, but need not touch it.
      if (call || (is_gimple_assign(statement_) && !gimple_clobber_p(statement_)))
        walk_stmt_load_store_ops(statement_, this, add_access<SiteKind::Load>,
                                 add_access<SiteKind::Store>);
      if (call)
        add_call(call);
      else if (gimple_assign_load_p(statement_))
        add_loaded(gimple_assign_lhs(statement_));
      else if (auto *condition = dyn_cast<gcond *>(statement_))
        add_test(condition);
    }
  }

private:
  void add(SiteKind kind, tree pointer, tree reached) {
    static constexpr std::array kKinds{"load", "store", "call", "argument",
                                       "test", "value", "block"};
    location_t location = gimple_location(statement_);
    if (LOCATION_LOCUS(location) <= BUILTINS_LOCATION)
      location = DECL_SOURCE_LOCATION(source_.node->decl);
    const expanded_location place = expand_location(location);
    Site site{kind, function_, source_.blocks[gimple_bb(statement_)->index], origin_};
    if (pointer && TREE_CODE(pointer) == SSA_NAME && !source_.lanes(pointer).empty())
      site.pointer = source_.lanes(pointer).front();
    site.line = place.line;
    site.description = fmt::format("{}:{}:{}: {}", place.file ? place.file : "", place.line,
                                   place.column, kKinds.at(static_cast<size_t>(kind)));
    sites_.push_back({site, statement_, reached});
  }

  template <SiteKind Kind>
  static bool add_access(gimple * /*statement*/, tree base, tree reference, void *self) {
    if (TREE_CODE(base) != MEM_REF && TREE_CODE(base) != TARGET_MEM_REF)
      return false;
    tree pointer = TREE_OPERAND(base, 0);
    if (TREE_CODE(reference) == WITH_SIZE_EXPR)
      reference = TREE_OPERAND(reference, 0);
    if (TREE_CODE(pointer) != ADDR_EXPR && int_size_in_bytes(TREE_TYPE(reference)) != 0)
      static_cast<Finder *>(self)->add(Kind, pointer, reference);
    return false;
  }

  void add_call(gcall *call) {
    tree callee = gimple_call_fn(call);
    if (callee && TREE_CODE(callee) == OBJ_TYPE_REF)
      callee = OBJ_TYPE_REF_EXPR(callee);
    if (callee && TREE_CODE(callee) == SSA_NAME)
      add(SiteKind::Call, callee, callee);
    for (unsigned index = 0; index < gimple_call_num_args(call); ++index)
      if (tree argument = gimple_call_arg(call, index); is_pointer_variable(argument))
        add(SiteKind::Argument, argument, argument);
  }

  void add_loaded(tree pointer) {
    if (is_pointer_variable(pointer) && !source_.lanes(pointer).empty() &&
        source_.blocks[gimple_bb(statement_)->index])
      add(SiteKind::Loaded, pointer, pointer);
  }

  void add_test(gcond *condition) {
    tree pointer = gimple_cond_lhs(condition);
    if (is_pointer_variable(pointer) && integer_zerop(gimple_cond_rhs(condition)) &&
        !source_.lanes(pointer).empty() && source_.blocks[gimple_bb(condition)->index])
      add(SiteKind::NullTest, pointer, pointer);
  }

  const FunctionSource &source_;
  FunctionId function_;
  std::vector<GimpleSite> &sites_;
  gimple *statement_ = nullptr;
  uint32_t origin_ = 0;
};

} // namespace

bool has_body(const Translation &translation, FunctionId function) {
  const FunctionSource &source = translation.functions[function];
  return source.node && !source.node->thunk && !source.blocks.empty();
}

std::vector<GimpleSite> find_sites(const Translation &translation) {
  std::vector<GimpleSite> sites;
  for (FunctionId function : translation.functions.ids())
    if (has_body(translation, function)) {
      Finder finder(translation, function, sites);
      finder.add_blocks();
      finder.add_statements();
    }
  return sites;
}

} // namespace lfcpa::checker
