/* entry-point.c: a wrapper that outside code calls keeps its own site for those calls. */
#include <lfcpa/probe.h>
#include <stdlib.h>
void *xmalloc (size_t size)
{
  void *p = malloc (size);
  __lfcpa_show (p); /* { dg-points-to-includes "heap@.-1, heap@.+5" } */
  return p;
}
void test (void)
{
  __lfcpa_show (xmalloc (8)); /* { dg-points-to "heap@.-0" } */
}
