/* struct-by-value.c: assignment, arguments and results keep the members of a struct apart. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
struct pair { int *p; long n; int *q; };
static int a, b;
static struct pair swap (struct pair s)
{
  __lfcpa_show (s.p); /* { dg-points-to "a" } */
  return (struct pair) { s.q, 0, s.p };
}
void test (void)
{
  struct pair s = { &a, 0, &b }, t = swap (s), *through = &s;
  __lfcpa_show (t.p); /* { dg-points-to "b" } */
  __lfcpa_show (t.q); /* { dg-points-to "a" } */
  *through = t;
  __lfcpa_show (s.p); /* { dg-points-to "b" } */
}
