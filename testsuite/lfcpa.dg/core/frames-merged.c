/* frames-merged.c: a recursion with exponentially many contexts is merged early, and alone. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats" } */
#include "inputs/frames.h"
int main (void)
{
  walk ();
  set (&x);
  __lfcpa_show (other); /* { dg-points-to "x" } */
  set (&y);
  __lfcpa_show (other); /* { dg-points-to "y" } */
  __lfcpa_show (top); /* { dg-points-to "a::f, b::f, c::f, d::f, e::f, null" } */
}
/* { dg-final { scan-stats fallback_merged>0 fallback_pre=0 work<5000000 } } */
