// A client that crashes within the analysis, in the way that the unit's only variable names.
#include <lfcpa/query.h>

#include <csignal>

#include <gcc-plugin.h>
#include <tree.h>
#include <cgraph.h>

int plugin_is_GPL_compatible;

static volatile bool always = true;

static int descend (volatile char *above)
{
  volatile char frame[4096] = { *above };
  return always ? descend (frame) + frame[0] : 0;
}

static struct : lfcpa::query::Client
{
  void before_solving (lfcpa::query::Requests &) override
  {
    char start = 0;
    if (id_equal (DECL_NAME (symtab->first_variable ()->decl), "overflow"))
      descend (&start);
    raise (SIGABRT);
  }
  void after_solving (lfcpa::query::Analysis &) override {}
} client;

int plugin_init (plugin_name_args *plugin, plugin_gcc_version *)
{
  register_callback (plugin->base_name, PLUGIN_START_UNIT,
                     [] (void *, void *) { lfcpa::query::attach (client); }, nullptr);
  return 0;
}
