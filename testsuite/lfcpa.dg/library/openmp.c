/* openmp.c: parallel regions and tasks see and change the variables that they share. */
/* { dg-additional-options "-fwhole-program -fopenmp" } */
#include <lfcpa/probe.h>
int a, b, c;
int main (void)
{
  int *p = &a, *q = &a;
#pragma omp parallel for schedule(dynamic)
  for (int i = 0; i < 4; i++)
    p = &b;
  __lfcpa_show (p); /* { dg-points-to-includes "a, b" } { dg-points-to-excludes "unknown" } */
#pragma omp task shared(q)
  q = &c;
#pragma omp taskwait
  __lfcpa_show (q); /* { dg-points-to-includes "c" } */
  return 0;
}
