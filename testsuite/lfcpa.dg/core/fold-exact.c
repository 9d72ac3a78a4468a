/* fold-exact.c: once outside code has run, folding loses nothing, and the sets still list what has
   escaped. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-budget=50000 -fplugin-arg-liblfcpa-stats" } */
#include "inputs/crowd.h"
static int *g;
int main (void)
{
  struct box *box = crowded ();
  external (box);
  g = box->p;
  __lfcpa_show (g); /* { dg-points-to "a, null, unknown" } */
  __lfcpa_alias (g, &a); /* { dg-alias may } */
  __lfcpa_alias (g, &b); /* { dg-alias no } */
  g = &b;
  __lfcpa_show (g); /* { dg-points-to "b" } */
}
/* { dg-final { scan-stats folded=1 exact=functions approximated=0 } } */
