/* ram-vectors.c: a handler that is installed at run time can also run at any time. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
int a, b, *volatile posted;
__attribute__ ((section (".ram_vectors"))) void (*table[16]) (void);
static void tick (void) { posted = &b; }
int main (void)
{
  table[3] = tick;
  posted = &a;
  __lfcpa_show (posted); /* { dg-points-to "a, b, null" } */
  return 0;
}
