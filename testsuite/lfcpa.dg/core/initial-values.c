/* initial-values.c: globals start from their initialisers, `malloc` as `?` and `calloc` as
   null. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b[4], *zero, *set = &a;
static struct { int *p, *q, *r; } s = { &a, &b[2] };
int main (void)
{
  __lfcpa_show (zero); /* { dg-points-to "null" } */
  __lfcpa_show (set); /* { dg-points-to "a" } */
  __lfcpa_show (s.q); /* { dg-points-to "b[2]" } */
  __lfcpa_show (s.r); /* { dg-points-to "null" } */
  int **raw = malloc (sizeof *raw);
  __lfcpa_show (raw); /* { dg-points-to "heap@.-1" } */
  __lfcpa_show (*raw); /* { dg-points-to "?" } */
  int **clear = calloc (1, sizeof *clear);
  __lfcpa_show (*clear); /* { dg-points-to "null" } */
  return 0;
}
