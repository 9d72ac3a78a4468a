/* context-memory.c: a store in a callee is a strong update in each context. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
static void swap (int **p, int **q)
{
  int *t = *p;
  *p = *q;
  *q = t;
}
void test (void)
{
  int *x = &a, *y = &b, *z = 0;
  swap (&x, &y);
  swap (&y, &z);
  __lfcpa_show (x); /* { dg-points-to "b" } */
  __lfcpa_show (y); /* { dg-points-to "null" } */
  __lfcpa_show (z); /* { dg-points-to "a" } */
}
