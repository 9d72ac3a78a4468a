/* probe-union-of-contexts.c: a probe emits one note, for all the contexts that reach it. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
static void look (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "a, b, null" } */
}
void test (void)
{
  look (&a);
  look (&b);
  look (0);
}
