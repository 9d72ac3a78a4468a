/* context-final-only.c: a context that was only met on the way to the solution is not reported.
   */
/* { dg-options "-fplugin-arg-liblfcpa-stats" } */
#include <lfcpa/probe.h>
static int a, b, c;
static void set (int *p) { *p = 1; }
void test (int n)
{
  int *x = &a, *y = &b, *z = &c;
  while (n--)
    {
      set (x);
      x = y;
      y = z;
    }
}
/* { dg-final { scan-stats functions=2 contexts=2 } } */
