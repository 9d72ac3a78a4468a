/* frames-in-loop.c: merging a recursion in a loop costs the code after the loop nothing. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats" } */
#include "inputs/frames.h"
int main (void)
{
  while (choice)
    walk ();
  __lfcpa_show (top); /* { dg-points-to "a::f, b::f, c::f, d::f, e::f, null" } */
  set (&x);
  __lfcpa_show (other); /* { dg-points-to "x" } */
}
/* { dg-final { scan-stats fallback_pre=0 contexts<100 } } */
