/* store-through-t.c: a store through T can write every pointer, and kills none. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
#include <lfcpa/probe.h>
static int a, b, *c, *d, **p;
void test (void)
{
  d = &a;
  p = &c;
  *(p + 5) = &b;
  __lfcpa_show (d); /* { dg-points-to "a, b" } */
}
