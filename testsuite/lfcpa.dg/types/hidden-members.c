/* A public struct repeats a private one, with `void *` for the pointers that it hides. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
struct node { int key; } first, second;
struct heap { struct node *min; unsigned count; } own;
struct loop { long time; struct { void *min; unsigned count; } timers; } loop;
void insert (struct heap *heap, struct node *node) { heap->min = node; }
int main (void)
{
  insert (&own, &first);
  insert ((struct heap *) &loop.timers, &second);
  __lfcpa_show (loop.timers.min); /* { dg-points-to-includes "second" } */
  return 0;
}
