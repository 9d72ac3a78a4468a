/* frames-in-loop.c: each order of the frames would be a context, but a loop around the recursion
   leaves few, and they are found without a fallback. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats" } */
#include "inputs/frames.h"
int main (void)
{
  while (choice)
    walk ();
  __lfcpa_show (top); /* { dg-points-to "?, a::f, b::f, c::f, d::f, e::f, null" } */
  set (&x);
  __lfcpa_show (other); /* { dg-points-to "x" } */
}
/* { dg-final { scan-stats exact=functions contexts<100 } } */
