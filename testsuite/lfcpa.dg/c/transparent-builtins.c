/* transparent-builtins.c: hints to the compiler pass their argument through. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
int main (void)
{
  int *p = &a, **cell = &p;
  __builtin_prefetch (cell);
  __lfcpa_show (__builtin_assume_aligned (p, 4)); /* { dg-points-to "a" } */
  __lfcpa_show ((int *) __builtin_expect ((long) p, 0)); /* { dg-points-to "a" } */
  long swapped = __builtin_bswap64 ((long) p);
  __lfcpa_show ((int *) (long) __builtin_bswap64 (swapped)); /* { dg-points-to-includes "a" } */
  if (!p)
    {
      p = &b;
      __builtin_unreachable ();
    }
  __lfcpa_show (*cell); /* { dg-points-to "a" } */
  __lfcpa_show (__builtin_return_address (0)); /* { dg-points-to "unknown" } */
}
/* { dg-final { same-assembly } } */
