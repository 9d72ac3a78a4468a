/* section-table.c: the linker gathers callbacks into one section, which holds nothing else. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
struct init { void (*run) (void); };
void uart_init (void) {} void gpio_init (void) {}
static const struct init e1 __attribute__ ((used, section ("inits"))) = { uart_init };
static const struct init e2 __attribute__ ((used, section ("inits"))) = { gpio_init };
extern const struct init __start_inits[], __stop_inits[];
int main (void)
{
  for (const struct init *i = __start_inits; i < __stop_inits; i++)
    {
      __lfcpa_show (i->run); /* { dg-points-to "gpio_init, uart_init" } */
      i->run ();
    }
  return 0;
}
