/* punning.c: a pointer keeps its set through unions, floats and casts. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <string.h>
int a, b;
int main (void)
{
  union { int *p; double d; } from = { &a }, to;
  double carried = from.d;
  to.d = carried;
  __lfcpa_show (to.p); /* { dg-points-to "a" } */
  int *p = &b;
  long bits = *(long *) &p;
  __lfcpa_show ((int *) bits); /* { dg-points-to "b" } */
  char *origin = 0;
  __lfcpa_show (origin + bits); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
