/* bottom-index.c: ⊥ is any element for reading and generating, and no element for killing. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static char a, b, c, *q[2];
void test (int i)
{
  __lfcpa_show (&q[i]); /* { dg-points-to "q.⊥" } */
  q[0] = &a;
  q[1] = &b;
  __lfcpa_show (q[i]); /* { dg-points-to "a, b" } */
  q[i] = &c;
  __lfcpa_show (q[0]); /* { dg-points-to "a, c" } */
  __lfcpa_show (q[1]); /* { dg-points-to "b, c" } */
  q[1] = &a;
  __lfcpa_show (q[1]); /* { dg-points-to "a" } */
}
