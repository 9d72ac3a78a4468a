/* interrupt-callback.c: a handler in the vector table posts a callback while main waits. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static void (*volatile next) (void);
static void on_rx (void) {}
static void uart_isr (void) { next = on_rx; }
__attribute__ ((used, section (".isr_vector"))) void (*const vectors[]) (void) = { uart_isr };
int main (void)
{
  next = 0;
  for (int spin = 0; spin < 100000000 && !next; spin++)
    ;
  __lfcpa_show (next); /* { dg-points-to "null, on_rx" } */
  if (next)
    next ();
  return 0;
}
