/* fold-early-integer.c: an early load from folded memory is approximated through an integer too. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-budget=3000 -fplugin-arg-liblfcpa-stats" } */
#include "inputs/crowd.h"
int main (void)
{
  struct box *box = crowded ();
  unsigned long bits = *(unsigned long *) &box->p;
  *(int *) bits = 1;
  external (box);
}
/* { dg-final { scan-stats folded=1 fallback_memory=1 approximated=1 } } */
