/* weak-symbols.c: a weak definition can be replaced, and a weak declaration can be absent. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a;
extern int absent __attribute__ ((weak));
__attribute__ ((weak)) int *fallback (void) { return &a; }
void test (void)
{
  __lfcpa_show (fallback ()); /* { dg-points-to-includes "unknown" } */
  int *p = &absent;
  __lfcpa_show (p); /* { dg-points-to "absent, null" } */
}
/* { dg-final { same-assembly } } */
