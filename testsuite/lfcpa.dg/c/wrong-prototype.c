/* wrong-prototype.c: a call through the wrong type passes what it has; the rest is unknown. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
static void two (int *p, int *q)
{
  __lfcpa_show (p); /* { dg-points-to "a" } */
  __lfcpa_show (q); /* { dg-points-to "unknown" } */
}
static int *one (int *p) { return p; }
int main (void)
{
  void (*too_few) (int *) = (void (*) (int *)) two;
  long (*too_many) (long, long) = (long (*) (long, long)) one;
  too_few (&a);
  __lfcpa_show ((int *) too_many ((long) &b, (long) &a)); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
