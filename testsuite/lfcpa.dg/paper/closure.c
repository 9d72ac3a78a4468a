/* closure.c: a struct assignment is the assignments of its pointer members, at any depth. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
struct inner { int n; int *p; };
struct outer { int *q; struct inner in; };
static int a, b, c;
static struct outer s, t;
void test (void)
{
  s.q = &a;
  s.in.p = &b;
  t.q = t.in.p = &c;
  t = s;
  __lfcpa_show (t.q); /* { dg-points-to "a" } */
  __lfcpa_show (t.in.p); /* { dg-points-to "b" } */
}
