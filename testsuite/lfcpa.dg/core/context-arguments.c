/* context-arguments.c: each call gets back what it passed, however deep the calls go. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
static int *same (int *p) { return p; }
static int *twice (int *p) { return same (same (p)); }
void test (void)
{
  int *x = twice (&a), *y = twice (&b);
  __lfcpa_show (x); /* { dg-points-to "a" } */
  __lfcpa_show (y); /* { dg-points-to "b" } */
}
