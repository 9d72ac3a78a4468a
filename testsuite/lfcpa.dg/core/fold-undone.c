/* fold-undone.c: where folding approximates only an early load, and the budget allows, the program
   is solved without it. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-budget=50000 -fplugin-arg-liblfcpa-stats" } */
#include "inputs/crowd.h"
int main (void)
{
  struct box *box = crowded ();
  int *early = box->p;
  __lfcpa_show (early); /* { dg-points-to "a, null" } */
  *early = 1;
  external (box);
  *box->p = 2;
}
/* { dg-final { scan-stats folded=0 exact=functions } } */
