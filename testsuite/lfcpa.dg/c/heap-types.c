/* heap-types.c: a heap object has the type of the pointer that receives it. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct inner { long n; int *f; };
struct outer { struct inner *child; struct inner g; };
int main (void)
{
  struct outer *o = malloc (sizeof *o);
  __lfcpa_show (&o->g.f); /* { dg-points-to "heap@.-1.g.f" } */
  void *raw = malloc (sizeof (struct inner));
  o->child = raw;
  __lfcpa_show (&((struct inner *) raw)->f); /* { dg-points-to "heap@.-2.f" } */
}
/* { dg-final { same-assembly } } */
