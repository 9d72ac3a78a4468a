// A plugin that counts the points-to sets that GCC's optimizers see, whoever computed them. It
// runs after the first `alias` pass, so all builds are compared on the same loads and stores.

// clang-format off
#include "gcc-plugin.h"
#include "context.h"
#include "tree.h"
#include "tree-pass.h"
#include "gimple.h"
#include "gimple-iterator.h"
#include "gimple-walk.h"
#include "ssa.h"
// clang-format on

int plugin_is_GPL_compatible;

namespace {

struct Counts {
  unsigned long derefs = 0, open = 0, single = 0;
} counts;

bool count_access(gimple *, tree base, tree, void *) {
  if (TREE_CODE(base) != MEM_REF || TREE_CODE(TREE_OPERAND(base, 0)) != SSA_NAME)
    return false;
  const ptr_info_def *info = SSA_NAME_PTR_INFO(TREE_OPERAND(base, 0));
  ++counts.derefs;
  if (!info || info->pt.anything || info->pt.nonlocal || info->pt.escaped || info->pt.ipa_escaped)
    ++counts.open;
  else if (info->pt.vars && bitmap_single_bit_set_p(info->pt.vars))
    ++counts.single;
  return false;
}

const pass_data description = {GIMPLE_PASS, "*count_sets", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0};

struct CountSets : gimple_opt_pass {
  CountSets() : gimple_opt_pass(description, g) {}

  unsigned execute(function *body) override {
    basic_block block;
    FOR_EACH_BB_FN(block, body) {
      for (auto at = gsi_start_nondebug_bb(block); !gsi_end_p(at); gsi_next_nondebug(&at))
        walk_stmt_load_store_ops(gsi_stmt(at), nullptr, count_access, count_access);
    }
    return 0;
  }
};

void print_counts(void *, void *) {
  if (flag_ltrans)
    fprintf(stderr, "sets: derefs=%lu open=%lu single=%lu\n", counts.derefs, counts.open,
            counts.single);
}

} // namespace

int plugin_init(plugin_name_args *plugin, plugin_gcc_version *) {
  register_pass_info pass = {new CountSets, "alias", 1, PASS_POS_INSERT_AFTER};
  register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, nullptr, &pass);
  register_callback(plugin->base_name, PLUGIN_FINISH, print_counts, nullptr);
  return 0;
}
