/* budget-spent.c: past the budget the sets stay sound, and the statistics say that they are not
   exact. */
/* { dg-options "-fplugin-arg-liblfcpa-budget=1 -fplugin-arg-liblfcpa-stats" } */
#include <lfcpa/probe.h>
static int a, b, *g;
static void set (int *p) { g = p; }
void test (void)
{
  set (&a);
  __lfcpa_show (g); /* { dg-note {lfcpa: \{a[,\}]} } */
  set (&b);
  __lfcpa_show (g); /* { dg-note {lfcpa: \{(a, )?b[,\}]} } */
}
/* { dg-final { scan-stats functions=2 exact<2 unknown=0 } } */
