/* frames-leaving-loop.c: what the recursion stores is seen where control never comes round the loop. */
/* { dg-options "-fwhole-program" } */
#include "inputs/frames.h"
static void last (void)
{
  walk ();
  __lfcpa_show (top); /* { dg-points-to "a::f, b::f, c::f, d::f, e::f, null" } */
  __builtin_abort ();
}
int main (void)
{
  for (;;)
    if (choice)
      last ();
}
