// A plugin that kills the first copy that the link-time compiler makes of its process.
#include <csignal>
#include <pthread.h>

#include <gcc-plugin.h>

int plugin_is_GPL_compatible;

static int copies;

int plugin_init (plugin_name_args *, plugin_gcc_version *)
{
  return pthread_atfork ([] { copies++; }, nullptr, [] { if (copies == 1) raise (SIGKILL); });
}
