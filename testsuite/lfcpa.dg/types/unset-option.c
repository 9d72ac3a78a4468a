/* Nothing escapes by a call that only an option which is never set could lead to. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a;
struct file { int *data; } quiet, loud;
void load (const char *name, struct file *file);
void tick (void);
static const char *plugin, *logger;
static void set_plugin (const char *name) { plugin = name; }
static void set_logger (const char *name) { logger = name; }
static void (*const setters[]) (const char *) = { set_logger };
int main (int argc, char **argv)
{
  quiet.data = loud.data = &a;
  setters[0] (argv[1]);
  if (plugin)
    {
      set_plugin (argv[2]);
      load (plugin, &quiet);
    }
  if (logger)
    load (logger, &loud);
  tick ();
  __lfcpa_show (quiet.data); /* { dg-points-to "a" } */
  __lfcpa_show (loud.data); /* { dg-points-to "a, unknown" } */
  return 0;
}
