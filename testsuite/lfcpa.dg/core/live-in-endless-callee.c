/* live-in-endless-callee.c: what a callee reads is live before the call, even if it never
   returns. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, *g;
static void serve (void)
{
  for (;;)
    __lfcpa_show (g); /* { dg-points-to "a" } */
}
void test (void)
{
  g = &a;
  serve ();
}
