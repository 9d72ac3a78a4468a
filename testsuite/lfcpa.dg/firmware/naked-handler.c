/* naked-handler.c: a naked function reaches only what its assembly names. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
void on_tick (void) {}
void (*hook) (void) = on_tick;
#ifdef __arm__
__attribute__ ((naked)) void handler (void) { __asm__ volatile ("bx lr"); }
#else
__attribute__ ((naked)) void handler (void) { __asm__ volatile ("ret"); }
#endif
int main (void)
{
  handler ();
  __lfcpa_show (hook); /* { dg-points-to "on_tick" } */
  hook ();
  return 0;
}
