/* widen-recursion.c: `p + 1` in a recursion makes neither offsets nor contexts without end. */
/* { dg-options "-fplugin-arg-liblfcpa-budget=0 -fplugin-arg-liblfcpa-stats" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int row[1000000];
static void walk (int *p, int n)
{
  __lfcpa_show (p); /* { dg-points-to "row[*]" } */
  if (n)
    walk (p + 1, n - 1);
}
void test (int n) { walk (row, n); }
/* { dg-final { scan-stats contexts<40 } } */
