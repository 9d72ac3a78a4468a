/* same-sets.c: neither liveness nor an ample budget changes a set. */
/* { dg-variants "-fplugin-arg-liblfcpa-liveness=off" "-fplugin-arg-liblfcpa-liveness=on" "-fplugin-arg-liblfcpa-budget=0" "-fplugin-arg-liblfcpa-model=addressable" } */
#include <lfcpa/probe.h>
int a, b;
void test (void)
{
  int *x = &a, **p = &x;
  *p = &b;
  __lfcpa_show (x); /* { dg-points-to "b" } */
}
