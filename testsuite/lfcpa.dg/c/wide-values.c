/* wide-values.c: each pointer-sized lane of a vector, complex or wide integer has its own set. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
typedef unsigned long pair __attribute__ ((vector_size (2 * sizeof (long))));
int a, b;
static pair same (pair v) { return v; }
int main (void)
{
  int *p = &a, *q = &b;
  pair v = { (unsigned long) p, (unsigned long) q };
  pair w = same (v);
  __lfcpa_show ((int *) w[0]); /* { dg-points-to "a" } */
  __lfcpa_show ((int *) w[1]); /* { dg-points-to "b" } */
  int *from[2] = { &a, &b }, *to[2];
  __builtin_memcpy (to, from, sizeof to);
  __lfcpa_show (to[1]); /* { dg-points-to "b" } */
  _Complex long z = (long) p;
  __imag__ z = (long) q;
  __lfcpa_show ((int *) __imag__ z); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
