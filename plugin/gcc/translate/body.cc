// A function's control flow: its blocks, edges and φs.
//
// Each basic block becomes a run of IR blocks, usually one. GCC ends a block at a statement that
// can throw to a handler, but `Block::on_throw` holds for the whole block, so that statement gets
// a block of its own. GCC routes each `longjmp` and nonlocal `goto` through one dispatcher block,
// which becomes the target of `Block::on_jump`.
#include "gcc/translate/conditions.h"
#include "gcc/translate/statements.h"
#include "gcc/translate/symbols.h"

#include <tree-cfg.h>
#include <tree-eh.h>

namespace lfcpa {
namespace {

bool is_dispatcher(basic_block block) {
  const gimple *first = gsi_stmt(gsi_start_nondebug_after_labels_bb(block));
  return first && gimple_call_internal_p(first, IFN_ABNORMAL_DISPATCHER);
}

edge handler_edge(basic_block block) {
  for (edge out : block->succs)
    if ((out->flags & EDGE_EH) != 0)
      return out;
  return nullptr;
}

/// The constant that every call passes for a parameter of a function that the compiler made.
const_tree fixed_argument(cgraph_node *node, const_tree name) {
  if (!DECL_ARTIFICIAL(node->decl) || node->externally_visible || node->address_taken ||
      node->has_aliases_p() || TREE_CODE(name) != SSA_NAME || !SSA_NAME_IS_DEFAULT_DEF(name) ||
      symtab->global_info_ready)
    return NULL_TREE;
  unsigned index = 0;
  const_tree parameter = DECL_ARGUMENTS(node->decl);
  for (; parameter && parameter != SSA_NAME_VAR(name); parameter = DECL_CHAIN(parameter))
    ++index;
  const_tree value = NULL_TREE;
  for (const cgraph_edge *call = node->callers; parameter && call; call = call->next_caller) {
    if (!call->call_stmt || index >= gimple_call_num_args(call->call_stmt))
      return NULL_TREE;
    const_tree argument = gimple_call_arg(call->call_stmt, index);
    if (TREE_CODE(argument) != INTEGER_CST || (value && !tree_int_cst_equal(value, argument)))
      return NULL_TREE;
    value = argument;
  }
  return value;
}

/// Whether a condition is `if (std::is_constant_evaluated ())`. Where the library's code has that
/// call still to inline, its slow twin for constant expressions would seem to run.
bool asks_if_constant(const gcond *condition) {
  tree value = gimple_cond_lhs(condition);
  if (gimple_cond_code(condition) != NE_EXPR || !integer_zerop(gimple_cond_rhs(condition)) ||
      TREE_CODE(value) != SSA_NAME)
    return false;
  const gimple *call = SSA_NAME_DEF_STMT(value);
  tree callee = is_gimple_call(call) ? gimple_call_fndecl(call) : NULL_TREE;
  return callee && symbol_of(callee) == "_ZSt21is_constant_evaluatedv";
}

/// C++ runs a unit's dynamic initialisers under `if (initialize == 1)` and `if (priority == n)`,
/// in a function that is called with those constants. Globals would seem to stay null otherwise.
bool is_never_taken(cgraph_node *node, edge out) {
  if ((out->flags & (EDGE_TRUE_VALUE | EDGE_FALSE_VALUE)) == 0)
    return false;
  const auto *condition = safe_dyn_cast<const gcond *>(gsi_stmt(gsi_last_nondebug_bb(out->src)));
  if (condition && (out->flags & EDGE_TRUE_VALUE) != 0)
    return asks_if_constant(condition);
  if (!condition || gimple_cond_code(condition) != EQ_EXPR)
    return false;
  const_tree value = fixed_argument(node, gimple_cond_lhs(condition));
  return value && tree_int_cst_equal(value, gimple_cond_rhs(condition));
}

class Body {
public:
  explicit Body(Builder &builder)
      : builder_(&builder), function_(builder.body()),
        after_landing_(last_basic_block_for_fn(function_)) {}

  void translate() {
    source().ssa_names.resize(gimple_in_ssa_p(function_) ? vec_safe_length(SSANAMES(function_))
                                                         : 0);
    source().blocks.resize(last_basic_block_for_fn(function_));
    source().blocks[ENTRY_BLOCK] = builder_->block();
    owners_.add(ENTRY_BLOCK_PTR_FOR_FN(function_));
    basic_block block = nullptr;
    FOR_EACH_BB_FN(block, function_) {
      source().blocks[block->index] = add_block(block);
      if (is_dispatcher(block))
        dispatchers_.push_back(block);
    }
    find_blocks_after_landing();
    receive_parameters(*builder_);
    add_edges(ENTRY_BLOCK_PTR_FOR_FN(function_));
    FOR_EACH_BB_FN(block, function_) { translate_block(block); }
    add_jump_edges();
    set_predecessors(builder_->result());
    for (uint32_t origin : phis_)
      complete_phi(origin);
  }

private:
  FunctionSource &source() { return builder_->source(); }
  Block &current() { return builder_->result().blocks[builder_->block()]; }
  BlockId start_of(basic_block block) { return source().blocks[block->index]; }

  BlockId add_block(basic_block owner) {
    owners_.add(owner);
    return builder_->add_block();
  }

  void continue_in_new_block(basic_block owner) {
    const BlockId next = add_block(owner);
    current().successors.push_back(next);
    builder_->move_to(next);
  }

  uint32_t begin_statement(gimple *statement) {
    Position position = builder_->unit().position(gimple_location(statement));
    // Calls and accesses are reported by position, so they borrow one if GCC gave them none.
    if (position.file)
      last_position_ = position;
    else if (is_gimple_call(statement) ||
             (gimple_assign_single_p(statement) && !gimple_clobber_p(statement) &&
              (gimple_store_p(statement) || gimple_assign_load_p(statement) ||
               TREE_CODE(gimple_assign_rhs1(statement)) == ADDR_EXPR)))
      position = last_position_.file ? last_position_ : declared_at();
    else if (gimple_code(statement) == GIMPLE_RETURN)
      position = builder_->result().end;
    const auto origin = static_cast<uint32_t>(source().statements.size());
    source().statements.push_back(statement);
    builder_->set_origin(origin, position);
    return origin;
  }

  Position declared_at() {
    return builder_->unit().position(DECL_SOURCE_LOCATION(builder_->decl()));
  }

  void translate_block(basic_block block) {
    builder_->move_to(start_of(block));
    for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at); gsi_next(&at)) {
      tree name = gimple_phi_result(at.phi());
      if (virtual_operand_p(name))
        continue;
      phis_.push_back(begin_statement(at.phi()));
      builder_->set_origin(phis_.back(), {});
      for (RegisterId lane : builder_->lanes(name))
        builder_->emit(Op::Phi, {}, {lane});
    }
    const edge handler = handler_edge(block);
    const gimple *last = gsi_stmt(gsi_last_nondebug_bb(block));
    bool has_call = false;
    for (auto at = gsi_start_nondebug_bb(block); !gsi_end_p(at); gsi_next_nondebug(&at)) {
      gimple *statement = gsi_stmt(at);
      begin_statement(statement);
      const edge catcher = statement == last ? handler : nullptr;
      if (can_trap_into_exception(statement))
        add_trap(block, catcher);
      else if (catcher && has_call)
        continue_in_new_block(block);
      const size_t before = current().statements.size();
      translate_statement(statement);
      if (current().statements.size() == before && builder_->position().file)
        builder_->emit(Op::Nop);
      has_call = has_call || is_gimple_call(statement);
      if (catcher && !can_trap_into_exception(statement))
        current().on_throw.push_back(start_of(catcher->dest));
    }
    add_edges(block);
    if (const auto *condition = safe_dyn_cast<const gcond *>(last))
      add_test(condition);
    current().statements.shrink_to_fit();
  }

  /// Says which way out of the block is taken for which pointers.
  void add_test(const gcond *condition) {
    const std::optional<PointerTest> test = pointer_test(condition);
    if (!test || current().successors.size() != 2)
      return;
    edge taken = nullptr;
    edge other = nullptr;
    extract_true_false_edges_from_block(gimple_bb(condition), &taken, &other);
    if (!test->equal)
      std::swap(taken, other);
    // The condition was the last statement to be numbered. Its line already has its pointers.
    builder_->set_origin(static_cast<uint32_t>(source().statements.size() - 1), {});
    builder_->emit(Op::Test, {builder_->read_scalar(test->a), builder_->read_scalar(test->b)});
    current().successors = {start_of(taken->dest), start_of(other->dest)};
  }

  /// Under `-fnon-call-exceptions`, a load or a division can throw.
  bool can_trap_into_exception(gimple *statement) const {
    if (!function_->can_throw_non_call_exceptions || is_gimple_call(statement) ||
        gimple_code(statement) == GIMPLE_RESX || gimple_code(statement) == GIMPLE_EH_DISPATCH)
      return false;
    const int landing_pad = lookup_stmt_eh_lp_fn(function_, statement);
    return landing_pad > 0 || (landing_pad == 0 && gimple_could_trap_p(statement));
  }

  /// Lets control go to a block that throws, before the statement that comes next.
  void add_trap(basic_block owner, edge catcher) {
    const BlockId from = builder_->block();
    continue_in_new_block(owner);
    builder_->emit(Op::Throw);
    if (catcher)
      current().on_throw.push_back(start_of(catcher->dest));
    builder_->move_to(from);
    continue_in_new_block(owner);
  }

  void translate_statement(gimple *statement) {
    switch (gimple_code(statement)) {
    case GIMPLE_ASSIGN:
      return translate_assignment(*builder_, as_a<gassign *>(statement));
    case GIMPLE_CALL:
      return translate_call(*builder_, as_a<gcall *>(statement));
    case GIMPLE_ASM:
      return translate_assembly(*builder_, as_a<gasm *>(statement));
    case GIMPLE_RETURN:
      return translate_return(*builder_, as_a<greturn *>(statement));
    case GIMPLE_COND:
      return translate_condition(statement);
    case GIMPLE_RESX:
      if (lookup_stmt_eh_lp_fn(function_, statement) >= 0)
        builder_->emit(Op::Throw);
      return;
    case GIMPLE_EH_DISPATCH:
    case GIMPLE_GOTO:
    case GIMPLE_LABEL:
    case GIMPLE_NOP:
    case GIMPLE_PREDICT:
    case GIMPLE_SWITCH:
      return;
    default:
      return translate_unknown(*builder_, statement);
    }
  }

  /// A query for the line of a comparison should list its pointers.
  void translate_condition(const gimple *condition) {
    Value pointers;
    for (tree operand : {gimple_cond_lhs(condition), gimple_cond_rhs(condition)})
      if (TREE_CODE(operand) == SSA_NAME && POINTER_TYPE_P(TREE_TYPE(operand)))
        pointers.push_back(builder_->read_scalar(operand));
    builder_->emit(Op::Nop, pointers);
  }

  void add_edges(basic_block block) {
    Block &last = current();
    const Op ending = last.statements.empty() ? Op::Nop : last.statements.back().op;
    if (ending == Op::Return || ending == Op::Throw || ending == Op::Jump)
      return;
    for (edge out : block->succs)
      if (out->dest->index != EXIT_BLOCK && (out->flags & EDGE_EH) == 0 &&
          !((out->flags & EDGE_ABNORMAL) != 0 && is_dispatcher(out->dest)) &&
          !is_never_taken(source().node, out))
        last.successors.push_back(start_of(out->dest));
  }

  /// The blocks that can run once `setjmp` has been called: those that its landing reaches.
  void find_blocks_after_landing() {
    std::vector<basic_block> pending = dispatchers_;
    while (!pending.empty()) {
      const_basic_block block = pending.back();
      pending.pop_back();
      for (edge out : block->succs)
        if (!after_landing_[out->dest->index]) {
          after_landing_[out->dest->index] = true;
          pending.push_back(out->dest);
        }
    }
  }

  /// GCC's own edges leave out the jumps from signal handlers, which can start anywhere, and
  /// include jumps from before `setjmp` was called.
  void add_jump_edges() {
    for (basic_block dispatcher : dispatchers_)
      for (BlockId id : owners_.ids()) {
        basic_block owner = owners_[id];
        const bool has_edge = find_edge(owner, dispatcher) != nullptr;
        if (after_landing_[owner->index]
                ? has_edge || (function_->calls_setjmp && owner != dispatcher)
                : has_edge && function_->has_nonlocal_label)
          builder_->result().blocks[id].on_jump.push_back(start_of(dispatcher));
      }
  }

  void complete_phi(uint32_t origin) {
    auto *phi = as_a<gphi *>(source().statements[origin]);
    basic_block block = gimple_bb(phi);
    const size_t count = builder_->lanes(gimple_phi_result(phi)).size();
    // An operand that needs statements is a constant address, which the entry block can compute.
    builder_->move_to(BlockId(0));
    std::vector<Value> arguments;
    for (unsigned index = 0; index < gimple_phi_num_args(phi); ++index) {
      const Position at = builder_->unit().position(gimple_phi_arg_location(phi, index));
      builder_->set_origin(origin, at.file ? at : declared_at());
      arguments.push_back(builder_->read(gimple_phi_arg_def(phi, index)));
      if (arguments.back().size() != count)
        arguments.back().assign(count, builder_->merged(arguments.back()));
    }
    Block &target = builder_->result().blocks[start_of(block)];
    auto statement = std::ranges::lower_bound(target.statements, origin, {}, &Statement::origin);
    for (size_t lane = 0; lane < count; ++lane, ++statement) {
      std::optional<Operand> any;
      for (BlockId predecessor : target.predecessors) {
        const edge in = find_edge(owners_[predecessor], block);
        if (!in && !any)
          any = any_argument(arguments, lane);
        statement->operands.push_back(in ? arguments[in->dest_idx][lane] : *any);
      }
    }
  }

  /// For a jump that GCC has no edge for: whatever the variable is at the jumps that it has.
  Operand any_argument(const std::vector<Value> &arguments, size_t lane) {
    Value values;
    for (const Value &argument : arguments)
      values.push_back(argument[lane]);
    builder_->set_origin(0, {});
    return builder_->merged(values);
  }

  Builder *builder_;
  function *function_;
  /// The basic block that each IR block is part of.
  Table<BlockId, basic_block> owners_;
  std::vector<basic_block> dispatchers_;
  std::vector<bool> after_landing_;
  /// The origins of the φs, which get their operands once all edges are known.
  std::vector<uint32_t> phis_;
  Position last_position_;
};

} // namespace

void translate_body(Builder &builder) {
  const function *body = builder.body();
  if (!body || !body->cfg || (body->curr_properties & PROP_rtl) != 0)
    throw std::runtime_error("it has no GIMPLE body");
  builder.result().end = builder.unit().position(body->function_end_locus);
  Body(builder).translate();
  describe_variables(builder);
}

} // namespace lfcpa
