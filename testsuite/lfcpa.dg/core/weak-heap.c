/* weak-heap.c: a site stands for all the objects that it makes, so a store never kills there.
   */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b;
void test (void)
{
  struct { int *p, *q; } *h = malloc (sizeof *h);
  h->p = &a;
  h->p = &b;
  __lfcpa_show (h->p); /* { dg-points-to "?, a, b" } */
  __lfcpa_show (h->q); /* { dg-points-to "?" } */
}
