/* outside-escaped-distance.c: a distance moves a pointer even where one end is in escaped memory.  */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-budget=50000 -fplugin-arg-liblfcpa-stats" } */
#include "inputs/crowd.h"
int main (void)
{
  struct box *box = crowded ();
  external (box);
  int *p = &a;
  p += &b - box->p;
  __lfcpa_alias (p, &b); /* { dg-alias may } */
}
/* { dg-final { scan-stats folded=0 } } */
