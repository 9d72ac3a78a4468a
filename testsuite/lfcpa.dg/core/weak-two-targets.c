/* weak-two-targets.c: a store with two targets adds to both. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c;
void test (int i)
{
  int *x = &a, *y = &b, **p = i ? &x : &y;
  *p = &c;
  __lfcpa_show (x); /* { dg-points-to "a, c" } */
  __lfcpa_show (y); /* { dg-points-to "b, c" } */
}
