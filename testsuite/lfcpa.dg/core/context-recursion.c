/* context-recursion.c: recursion ends where a call presents values seen before. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c, d;
static int *odd (int *p, int *q, int n);
static int *even (int *p, int *q, int n) { return n ? odd (q, p, n - 1) : p; }
static int *odd (int *p, int *q, int n) { return n ? even (q, p, n - 1) : q; }
void test (int n)
{
  __lfcpa_show (even (&a, &b, n)); /* { dg-points-to "a" } */
  __lfcpa_show (even (&c, &d, n)); /* { dg-points-to "c" } */
}
