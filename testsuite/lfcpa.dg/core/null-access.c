/* null-access.c: a load through null gives nothing, and control does not pass a store through
   it. */
#include <lfcpa/probe.h>
static int a;
void test (void)
{
  int **p = 0;
  __lfcpa_show (*p); /* { dg-points-to "" } */
  *p = &a;
  __lfcpa_show (&a); /* { dg-points-to "" } */
}
