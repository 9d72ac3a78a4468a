/* reached-no-target.c: a call with no target lets nothing through. */
#include <lfcpa/probe.h>
static int a, b;
static void (*hook) (void);
void test (int c)
{
  int *x = &a;
  if (c)
    {
      x = &b;
      hook ();
    }
  __lfcpa_show (x); /* { dg-points-to "a" } */
}
