/* openmp.c: a parallel region reads and writes the variables that it shares. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program -fopenmp" } */
#include <lfcpa/probe.h>
int a, b;
int main (void)
{
  int *shared = &a;
#pragma omp parallel
  {
    __lfcpa_show (shared); /* { dg-points-to-includes "a, b" } */
    shared = &b;
  }
  __lfcpa_show (shared); /* { dg-points-to-includes "b" } */
}
/* { dg-final { same-assembly } } */
