/* null-is-valid.c: where null is an address, an access through it goes on. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program -fno-delete-null-pointer-checks" } */
#include <lfcpa/probe.h>
int a;
int main (void)
{
  int **zero = 0;
  *zero = &a;
  __lfcpa_show (*zero); /* { dg-points-to-includes "unknown" } */
}
/* { dg-final { same-assembly } } */
