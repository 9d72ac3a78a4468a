#include "gcc/writeback/optimize.h"

#include "gcc/analysis.h"
#include "gcc/writeback/sites.h"
#include "gcc/writeback/targets.h"

namespace lfcpa::writeback {
namespace {

/// A function between our pass and its expansion.
struct Optimized {
  std::vector<std::unique_ptr<Targets>> sets;
  RefinedSets refined;
  /// We have set `ipa_pta`, to keep the running pass from computing the sets once more.
  bool frozen = false;
  /// While tail merging may run: each call, and its callee if direct. Never dereferenced.
  boost::unordered_flat_map<const gcall *, const_tree> calls;
};

struct Optimizer {
  Options options;
  DeclarationUids globals;
  /// By `DECL_UID`.
  std::map<unsigned, Optimized> functions;
} * optimizer;

using Answers = boost::unordered_flat_map<const pt_solution *, const Targets *>;

/// The solutions of `cfun`. A pointer that has none points to anything, and needs no slot.
std::vector<Slot> slots_of(const Answers &answers = {}) {
  std::vector<Slot> slots;
  const auto add = [&](pt_solution *solution, bool of_call) {
    const auto found = answers.find(solution);
    slots.push_back({solution, found == answers.end() ? nullptr : found->second, of_call});
  };
  for_each_pointer(cfun, [&](tree name) {
    if (ptr_info_def *info = SSA_NAME_PTR_INFO(name))
      add(&info->pt, false);
  });
  for_each_call(cfun, [&](gcall *call) {
    add(gimple_call_use_set(call), true);
    add(gimple_call_clobber_set(call), true);
  });
  return slots;
}

const Refined *find_refined(const Optimized &state, const pt_solution &solution) {
  const auto found = state.refined.find(solution.vars);
  return solution.anything || found == state.refined.end() ? nullptr : &found->second;
}

void install(FunctionTargets &chosen) {
  Answers answers;
  for (const auto &[name, targets] : chosen.pointers)
    answers[&get_ptr_info(name)->pt] = targets;
  for (const FunctionTargets::Call &call : chosen.calls) {
    answers[gimple_call_use_set(call.statement)] = call.reads;
    answers[gimple_call_clobber_set(call.statement)] = call.writes;
  }
  Optimized &state = optimizer->functions[DECL_UID(cfun->decl)];
  state.sets = std::move(chosen.sets);
  state.refined = refine(slots_of(answers), optimizer->globals);
  if (dump_enabled_p() && !state.refined.empty())
    dump_printf_loc(MSG_OPTIMIZED_LOCATIONS, dump_user_location_t::from_function_decl(cfun->decl),
                    "lfcpa: sets for %u pointers and %u calls in %s\n",
                    static_cast<unsigned>(chosen.pointers.size()),
                    static_cast<unsigned>(chosen.calls.size()), function_name(cfun));
}

/// Does what `TODO_rebuild_alias` is about to do, and refines the result.
void rebuild(Optimized &state) {
  Answers answers;
  for (const Slot &slot : slots_of())
    if (const Refined *refined = find_refined(state, *slot.solution))
      answers[slot.solution] = refined->targets;
  // GCC leaves a name alone if no constraint mentions it, and its tokens would be out of date.
  for (const Slot &slot : slots_of())
    slot.solution->anything |= answers.contains(slot.solution);
  compute_may_aliases();
  state.refined = refine(slots_of(answers), optimizer->globals);
  state.frozen = true;
  cfun->gimple_df->ipa_pta = true;
}

/// Tail merging keeps one of two equal calls with the sets it had, which is right for GCC's sets
/// but not for ones that depend on the path. So where a call is gone, its twins lose ours.
void widen_merged_calls(Optimized &state) {
  for_each_call(cfun, [&](gcall *call) { state.calls.erase(call); });
  boost::unordered_flat_set<const_tree> gone;
  for (const auto &[call, callee] : state.calls)
    gone.insert(callee);
  state.calls.clear();
  for_each_call(cfun, [&](gcall *call) {
    if (!gone.contains(gimple_call_fndecl(call)) && !gone.contains(NULL_TREE))
      return;
    for (pt_solution *solution : {gimple_call_use_set(call), gimple_call_clobber_set(call)})
      if (const Refined *refined = find_refined(state, *solution))
        *solution = refined->fallback;
  });
}

/// Undoes what was set up for the pass before.
void settle(Optimized &state) {
  if (std::exchange(state.frozen, false))
    cfun->gimple_df->ipa_pta = false;
  if (!state.calls.empty())
    widen_merged_calls(state);
}

void before_pass(const opt_pass &pass, Optimized &state) {
  settle(state);
  const std::string_view name = pass.name ? pass.name : "";
  if (flag_tree_pta && !cfun->gimple_df->ipa_pta &&
      (name == "alias" || (pass.todo_flags_start & TODO_rebuild_alias)))
    rebuild(state);
  if (name == "pre")
    for_each_call(cfun, [&](gcall *call) {
      // An internal function is never merged with a call that has our sets.
      if (!gimple_call_internal_p(call))
        state.calls[call] = gimple_call_fndecl(call);
    });
}

void on_pass(void *event, void *) {
  const auto found =
      cfun ? optimizer->functions.find(DECL_UID(cfun->decl)) : optimizer->functions.end();
  if (found == optimizer->functions.end())
    return;
  const auto &pass = *static_cast<const opt_pass *>(event);
  const bool done = guarded("refining GCC's points-to sets", [&] {
    if (pass.type == GIMPLE_PASS)
      before_pass(pass, found->second);
    else if (pass.type == RTL_PASS)
      settle(found->second);
  });
  if (!done)
    for_each_call(cfun, gimple_call_reset_alias_info);
  if (!done || pass.type == RTL_PASS)
    optimizer->functions.erase(found);
}

/// A bitmap that the collector freed could come back as a set that is not ours.
void on_marking(void *, void *) {
  for (const auto &[uid, state] : optimizer->functions) {
    for (const auto &[variables, refined] : state.refined) {
      gt_ggc_m_11bitmap_head(variables);
      gt_ggc_m_11bitmap_head(refined.fallback.vars);
    }
    for (const auto &targets : state.sets)
      for (tree declaration : targets->declarations)
        gt_ggc_m_9tree_node(declaration);
  }
}

/// GCC can decide `p == &a` from the set of p, so a comparison is a use here.
bool is_compared(tree name, tree) {
  imm_use_iterator iterator;
  use_operand_p use = nullptr;
  FOR_EACH_IMM_USE_FAST(use, iterator, name) {
    const gimple *user = USE_STMT(use);
    const bool condition = is_a<const gcond *>(user);
    if (!condition && !is_gimple_assign(user))
      continue;
    const tree_code code = condition ? gimple_cond_code(user) : gimple_assign_rhs_code(user);
    if ((code == EQ_EXPR || code == NE_EXPR) &&
        !integer_zerop(condition ? gimple_cond_rhs(user) : gimple_assign_rhs2(user)))
      return true;
  }
  return false;
}

/// Carries out the inlining and cloning that GCC has decided on, so that none comes after. That
/// closes the stream of `-fopt-info`, so it is done just before the pass opens its own.
void transform_bodies(void *pass, void *ours) {
  if (pass != ours)
    return;
  cgraph_node *node = nullptr;
  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node) {
    if (!node->inlined_to && !node->in_other_partition)
      node->get_body();
  }
}

void run() {
  const auto analysis = analyse(optimizer->options, [](Translation &unit, SolverOptions &options) {
    keep_pointers_live(unit, options, is_compared);
  });
  if (!analysis->solution)
    return;
  varpool_node *variable = nullptr;
  FOR_EACH_VARIABLE(variable) { optimizer->globals.insert(DECL_PT_UID(variable->decl)); }
  for (FunctionTargets &chosen : safe_targets(analysis->translation, *analysis->solution)) {
    push_cfun(chosen.body);
    guarded("giving the sets to GCC", [&] { install(chosen); });
    pop_cfun();
  }
}

const pass_data kPassData = {.type = SIMPLE_IPA_PASS,
                             .name = "lfcpa_optimize",
                             .optinfo_flags = OPTGROUP_IPA,
                             .tv_id = TV_IPA_PTA};

class OptimizePass : public simple_ipa_opt_pass {
public:
  OptimizePass() : simple_ipa_opt_pass(kPassData, g) {}
  /// A live patch may replace any function, which rules out `-fipa-pta` too.
  bool gate(function *) override { return optimize && !flag_live_patching && !seen_error(); }
  unsigned execute(function *) override {
    guarded("optimizing", run);
    return 0;
  }
};

} // namespace

void register_optimizer(const char *plugin, const Options &options) {
  optimizer = new Optimizer{.options = options};
  // Code must not depend on the paper's idealized memory, or on the user's word for an allocator.
  optimizer->options.solver.model = Model::Addressable;
  optimizer->options.solver.keep_facts = false;
  optimizer->options.prepare.allocators.clear();

  register_pass_info position{new OptimizePass, "simdclone", 1, PASS_POS_INSERT_BEFORE};
  register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &position);
  register_callback(plugin, PLUGIN_PASS_EXECUTION, transform_bodies, position.pass);
  register_callback(plugin, PLUGIN_PASS_EXECUTION, on_pass, nullptr);
  register_callback(plugin, PLUGIN_GGC_MARKING, on_marking, nullptr);
}

} // namespace lfcpa::writeback
