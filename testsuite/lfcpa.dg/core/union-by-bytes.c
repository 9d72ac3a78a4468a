/* union-by-bytes.c: members of a union overlap where their bytes do, and a store kills. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c;
void test (void)
{
  union { struct { int *p, *q; } s; int *h[2]; } u;
  u.s.p = &a;
  u.s.q = &b;
  __lfcpa_show (u.h[1]); /* { dg-points-to "b" } */
  u.h[0] = &c;
  __lfcpa_show (u.s.p); /* { dg-points-to "c" } */
  __lfcpa_show (u.s.q); /* { dg-points-to "b" } */
}
