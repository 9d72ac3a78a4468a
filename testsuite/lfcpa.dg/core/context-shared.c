/* context-shared.c: calls that present the same live values share a context, whatever else
   differs. */
/* { dg-options "-fplugin-arg-liblfcpa-stats" } */
#include <lfcpa/probe.h>
static int a, b, c, *untouched;
static void set (int *p, int *dead) { *p = 1; }
void test (void)
{
  untouched = &b;
  set (&a, &b);
  __lfcpa_show (untouched); /* { dg-points-to "b" } */
  untouched = &c;
  set (&a, &c);
  __lfcpa_show (untouched); /* { dg-points-to "c" } */
}
/* { dg-final { scan-stats functions=2 contexts=2 } } */
