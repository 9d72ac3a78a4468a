/* null-is-valid.c: where address 0 can be used, an access through null is one through
   `unknown`. */
/* { dg-options "-fno-delete-null-pointer-checks" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a;
void test (int *given)
{
  int **p = 0;
  __lfcpa_show (*p); /* { dg-points-to "unknown" } */
  *p = &a;
  __lfcpa_show (&a); /* { dg-points-to "a" } */
  __lfcpa_alias (given, &a); /* { dg-alias may } */
}
