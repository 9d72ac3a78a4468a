/* weak-recursive-local.c: a local of a function that can be active twice is not one cell. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
static void nest (int **outer, int n)
{
  int *x = &a;
  if (outer)
    {
      *outer = &b;
      __lfcpa_show (x); /* { dg-points-to-includes "a, b" } */
    }
  if (n)
    nest (&x, n - 1);
}
void test (int n) { nest (0, n); }
