/* strong-update.c: a store through a pointer with one target replaces the old value. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
void test (void)
{
  int *x = &a, **p = &x;
  __lfcpa_show (x); /* { dg-points-to "a" } */
  *p = &b;
  __lfcpa_show (x); /* { dg-points-to "b" } */
}
