/* probe-unreached.c: a probe that no context reaches shows the empty set. */
#include <lfcpa/probe.h>
static int a;
static void spin (void) { for (;;); }
static void after (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "" } */
}
void test (void)
{
  spin ();
  __lfcpa_show (&a); /* { dg-points-to "" } */
  after (&a);
}
