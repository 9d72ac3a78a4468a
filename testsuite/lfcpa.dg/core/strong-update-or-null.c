/* strong-update-or-null.c: null and `?` are no targets of a store, since the program would not
   go on. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c;
void test (int i)
{
  int *x = &a, **p = i ? &x : 0, **q;
  *p = &b;
  __lfcpa_show (x); /* { dg-points-to "b" } */
  if (i)
    q = &x;
  *q = &c;
  __lfcpa_show (x); /* { dg-points-to "c" } */
}
