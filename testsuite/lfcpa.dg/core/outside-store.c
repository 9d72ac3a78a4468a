/* outside-store.c: a store through `unknown` may land in whatever has escaped. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
int *exported;
void test (int **p)
{
  int *hidden = &a, **q = &hidden;
  exported = &a;
  *p = &b;
  __lfcpa_alias (exported, &a); /* { dg-alias may } */
  __lfcpa_alias (exported, &b); /* { dg-alias may } */
  __lfcpa_show (*q); /* { dg-points-to "a" } */
}
