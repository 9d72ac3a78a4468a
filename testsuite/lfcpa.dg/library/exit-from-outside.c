/* exit-from-outside.c: outside code can call exit, but then does not return. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a, b, c, *g;
void outside (void);
static void handler (void)
{
  __lfcpa_show (g); /* { dg-points-to-includes "a, b" } */
  g = &c;
}
int main (void)
{
  atexit (handler);
  g = &a;
  outside ();
  __lfcpa_show (g); /* { dg-points-to "a" } */
  g = &b;
  return 0;
}
