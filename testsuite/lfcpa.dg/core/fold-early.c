/* fold-early.c: a load from folded memory before any outside code has run says that it is
   approximated. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-budget=3000 -fplugin-arg-liblfcpa-stats" } */
#include "inputs/crowd.h"
int main (void)
{
  struct box *box = crowded ();
  int *early = box->p;
  __lfcpa_show (early); /* { dg-points-to "a, null, unknown" } */
  *early = 1;
  external (box);
  *box->p = 2;
}
/* { dg-final { scan-stats folded=1 fallback_memory=1 approximated=1 } } */
