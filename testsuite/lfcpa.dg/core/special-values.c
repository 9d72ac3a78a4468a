/* special-values.c: `?`, `null` and `unknown` differ. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
void test (int *given, int i)
{
  int *never, *p;
  __lfcpa_show (never); /* { dg-points-to "?" } */
  __lfcpa_show (given); /* { dg-points-to "unknown" } */
  if (i)
    p = 0;
  __lfcpa_show (p); /* { dg-points-to "?, null" } */
}
