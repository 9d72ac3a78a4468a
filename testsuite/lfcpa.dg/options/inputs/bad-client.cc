// A client that crashes. If the unit has a variable, it overwrites the initialiser within the
// analysis first. Otherwise it asks about a pointer at address 8, in the pass after the analysis.
#include <lfcpa/query.h>

#include <csignal>

#include <gcc-plugin.h>
#include <tree.h>
#include <function.h>
#include <basic-block.h>
#include <gimple.h>
#include <cgraph.h>

int plugin_is_GPL_compatible;

static lfcpa::query::Analysis *answers;

static struct : lfcpa::query::Client
{
  void before_solving (lfcpa::query::Requests &) override
  {
    if (varpool_node *variable = symtab->first_variable ())
      {
        DECL_INITIAL (variable->decl) = integer_zero_node;
        raise (SIGSEGV);
      }
  }
  void after_solving (lfcpa::query::Analysis &analysis) override { answers = &analysis; }
} client;

static void ask (void *, void *)
{
  if (!answers || symtab->first_variable ())
    return;
  basic_block first = single_succ (ENTRY_BLOCK_PTR_FOR_FN (symtab->first_function ()->get_fun ()));
  answers->pointees (bb_seq (first), (tree) 8);
}

int plugin_init (plugin_name_args *plugin, plugin_gcc_version *)
{
  register_callback (plugin->base_name, PLUGIN_START_UNIT,
                     [] (void *, void *) { lfcpa::query::attach (client); }, nullptr);
  register_callback (plugin->base_name, PLUGIN_PASS_EXECUTION, ask, nullptr);
  return 0;
}
