/* alias-unknown.c: `unknown` overlaps what has escaped, and nothing else. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
int exported;
static int hidden, given;
void outside (int *);
void test (int *p)
{
  outside (&given);
  __lfcpa_alias (p, &exported); /* { dg-alias may } */
  __lfcpa_alias (p, &given); /* { dg-alias may } */
  __lfcpa_alias (p, &hidden); /* { dg-alias no } */
}
