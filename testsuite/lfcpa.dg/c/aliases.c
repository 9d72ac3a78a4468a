/* aliases.c: an alias is its target, and an indirect function what its resolver returns. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, *real;
extern int *other __attribute__ ((alias ("real")));
static int *get_a (void) { return &a; }
int *get (void) __attribute__ ((alias ("get_a")));
static int *second (int *p, int *q) { return q; }
static int *(*resolve (void)) (int *, int *) { return second; }
static int *chosen (int *, int *) __attribute__ ((ifunc ("resolve")));
int main (void)
{
  other = &b;
  __lfcpa_show (real); /* { dg-points-to "b" } */
  __lfcpa_show (get ()); /* { dg-points-to "a" } */
  __lfcpa_show (chosen (&a, &b)); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
