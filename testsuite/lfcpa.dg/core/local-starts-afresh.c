/* local-starts-afresh.c: a local holds `?` on each entry, whatever the last call left in it. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a;
static void visit (void)
{
  int *x, **p = &x;
  __lfcpa_show (*p); /* { dg-points-to "?" } */
  *p = &a;
}
void test (void)
{
  visit ();
  visit ();
}
