/* reached-per-context.c: a function can return in one context and not in another. */
#include <lfcpa/probe.h>
static int a, b;
static void set (int **p) { *p = 0; }
void test (int c)
{
  int *x = &a, *y;
  if (c)
    set (&y);
  else
    {
      x = &b;
      set (0);
    }
  __lfcpa_show (x); /* { dg-points-to "a" } */
}
