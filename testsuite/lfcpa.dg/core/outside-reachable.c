/* outside-reachable.c: outside code may write all that it can reach, and nothing else. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
void outside (int ***);
void test (void)
{
  int *reached = &a, **handle = &reached, *kept = &b, **other = &kept;
  outside (&handle);
  __lfcpa_show (reached); /* { dg-points-to-includes "unknown" } */
  __lfcpa_alias (reached, &a); /* { dg-alias may } */
  __lfcpa_alias (reached, &b); /* { dg-alias no } */
  __lfcpa_show (*other); /* { dg-points-to "b" } */
}
