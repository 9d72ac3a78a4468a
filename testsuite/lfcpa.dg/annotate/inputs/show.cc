// A plugin that knows nothing of lfcpa but the attribute. From a late pass, it prints a line for
// each pointer declaration: `attribute: test: p = {a, b}`, or `= none`.
#include <set>
#include <string>

#include <gcc-plugin.h>
#include <tree.h>
#include <gimple.h>
#include <stringpool.h>
#include <attribs.h>
#include <ssa.h>
#include <cgraph.h>
#include <context.h>
#include <tree-pass.h>

int plugin_is_GPL_compatible;

namespace {

std::set<std::string> shown;

void show(const char *scope, tree declaration) {
  if (!declaration || !POINTER_TYPE_P(TREE_TYPE(declaration)))
    return;
  const bool result = TREE_CODE(declaration) == RESULT_DECL;
  if (!result && !DECL_NAME(declaration))
    return;
  std::string line = std::string(scope) + ": " +
                     (result ? "return" : IDENTIFIER_POINTER(DECL_NAME(declaration))) + " = ";
  if (tree attribute = lookup_attribute("lfcpa", DECL_ATTRIBUTES(declaration))) {
    line += "{";
    for (tree item = TREE_VALUE(attribute); item; item = TREE_CHAIN(item))
      line += std::string(TREE_STRING_POINTER(TREE_VALUE(item))) + (TREE_CHAIN(item) ? ", " : "}");
  } else {
    line += "none";
  }
  if (lookup_attribute("lfcpa_approximated", DECL_ATTRIBUTES(declaration)))
    line += " approximated";
  if (shown.insert(line).second)
    fprintf(stderr, "attribute: %s\n", line.c_str());
}

struct Show : gimple_opt_pass {
  Show() : gimple_opt_pass({GIMPLE_PASS, "*show", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0}, g) {}
  unsigned execute(function *body) override {
    const char *scope = IDENTIFIER_POINTER(DECL_NAME(DECL_ORIGIN(body->decl)));
    for (tree parameter = DECL_ARGUMENTS(body->decl); parameter; parameter = DECL_CHAIN(parameter))
      show(scope, parameter);
    show(scope, DECL_RESULT(body->decl));
    unsigned i = 0;
    tree item = NULL_TREE;
    FOR_EACH_LOCAL_DECL(body, i, item) show(scope, item);
    FOR_EACH_SSA_NAME(i, item, body) show(scope, SSA_NAME_VAR(item));
    varpool_node *node = nullptr;
    FOR_EACH_VARIABLE(node) show("global", node->decl);
    return 0;
  }
};

} // namespace

int plugin_init(plugin_name_args *plugin, plugin_gcc_version *) {
  register_pass_info position{new Show, "optimized", 1, PASS_POS_INSERT_BEFORE};
  register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, nullptr, &position);
  return 0;
}
