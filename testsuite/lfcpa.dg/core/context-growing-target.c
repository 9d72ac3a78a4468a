/* context-growing-target.c: a call's own result can give it a further target. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static void *third (void) { return 0; }
static void *second (void) { return (void *) third; }
static void *first (void) { return (void *) second; }
void test (int n)
{
  void *(*state) (void) = first;
  while (n--)
    state = (void *(*) (void)) state ();
  __lfcpa_show ((void *) state); /* { dg-points-to "first, null, second, third" } */
}
