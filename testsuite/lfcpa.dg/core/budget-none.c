/* budget-none.c: `budget=0` is no limit. */
/* { dg-options "-fplugin-arg-liblfcpa-budget=0 -fplugin-arg-liblfcpa-stats" } */
#include <lfcpa/probe.h>
static int a, b, *g;
static void set (int *p) { g = p; }
void test (void)
{
  set (&a);
  __lfcpa_show (g); /* { dg-points-to "a" } */
  set (&b);
  __lfcpa_show (g); /* { dg-points-to "b" } */
}
/* { dg-final { scan-stats functions=2 exact=2 } } */
