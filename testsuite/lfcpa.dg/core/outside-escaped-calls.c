/* outside-escaped-calls.c: a call through escaped memory keeps its targets, their effects, and
   a wrapper's site for each call. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-budget=50000 -fplugin-arg-liblfcpa-stats" } */
/* { dg-additional-options "-fplugin-arg-liblfcpa-dump" } */
#include "inputs/crowd.h"
static int *g;
static void run (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "b, unknown" } */
  g = &c;
}
static void *make (size_t size) { return malloc (size); }
int main (void)
{
  struct box *box = crowded ();
  box->run = run;
  box->make = make;
  external (box);
  g = 0;
  box->run (&b);
  __lfcpa_show (g); /* { dg-points-to "c, null" } */
  __lfcpa_show (box->make (4)); /* { dg-points-to "heap@.-0, unknown" } */
}
/* { dg-final { scan-stats folded=0 exact=functions } } */
