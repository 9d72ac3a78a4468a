/* reached-no-return.c: nothing passes a call that never returns, not even what it does not
   touch. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, *g;
static void spin (void) { for (;;); }
void test (int c)
{
  int *x = &a;
  g = &a;
  if (c)
    {
      g = x = &b;
      spin ();
    }
  __lfcpa_show (g); /* { dg-points-to "a" } */
  __lfcpa_show (x); /* { dg-points-to "a" } */
}
