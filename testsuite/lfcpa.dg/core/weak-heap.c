/* weak-heap.c: a site that runs again stands for all the blocks that it makes, so a store never
   kills there. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b;
static struct pair { int *p, *q; } *older;
void test (void)
{
  struct pair *h = malloc (sizeof *h);
  h->p = &a;
  if (older)
    {
      h->p = &b;
      __lfcpa_show (older->p); /* { dg-points-to "a, b" } */
      __lfcpa_show (older->q); /* { dg-points-to "?" } */
    }
  older = h;
}
