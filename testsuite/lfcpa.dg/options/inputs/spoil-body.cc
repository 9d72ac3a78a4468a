// A plugin that makes the function `spoiled` look like RTL while the pass `lfcpa` runs.
#include <gcc-plugin.h>
#include <tree.h>
#include <function.h>
#include <tree-pass.h>
#include <cgraph.h>

int plugin_is_GPL_compatible;

static void before_pass (void *pass, void *)
{
  static function *body;
  if (body)
    body->curr_properties &= ~PROP_rtl;
  body = nullptr;
  if (strcmp (static_cast<opt_pass *> (pass)->name, "lfcpa") != 0)
    return;
  cgraph_node *node;
  FOR_EACH_DEFINED_FUNCTION (node)
    if (id_equal (DECL_NAME (node->decl), "spoiled"))
      body = node->get_fun ();
  body->curr_properties |= PROP_rtl;
}

int plugin_init (plugin_name_args *plugin, plugin_gcc_version *)
{
  register_callback (plugin->base_name, PLUGIN_PASS_EXECUTION, before_pass, nullptr);
  return 0;
}
