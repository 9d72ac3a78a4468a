/* The net leaves alone code that has nothing to run on: the body of a loop over an empty list, and
   the case for a kind of handle that the program never makes. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-trace" } */
#include <stddef.h>
#include <lfcpa/probe.h>
struct link { struct link *next; };
struct handle { int kind; void *data; };
struct timer { struct handle base; long *due; struct link link; } timer;
struct watch { struct handle base; char *path; struct link link; };
struct loop { long *clock; struct link watches; } loop;
long now;
char *path_of (struct handle *handle) { return handle->kind ? ((struct watch *) handle)->path : "none"; }
int main (void)
{
  char *last = NULL;
  timer.due = loop.clock = &now;
  loop.watches.next = &loop.watches;
  for (struct link *at = loop.watches.next; at != &loop.watches; at = at->next)
    last = ((struct watch *) ((char *) at - offsetof (struct watch, link)))->path;
  __lfcpa_show (last); /* { dg-points-to "null" } */
  __lfcpa_show (path_of (&timer.base)); /* { dg-points-to-excludes "now" } */
  return 0;
}
/* { dg-prune-output "lfcpa: trace" } */
/* { dg-final { scan-output-not {trace: pun} } } */
