/* Objects of two types are carved from one static array of bytes. */
/* { dg-options "-fwhole-program" } */
#include <stddef.h>
#include <lfcpa/probe.h>
static unsigned char ram[512] __attribute__ ((aligned (8)));
static size_t taken;
void *take (size_t n) { void *p = ram + taken; taken += n; return p; }
struct timer { void (*fire) (void); size_t period; };
struct queue { size_t waiting; int *last; };
void blink (void) {} int item;
int main (void)
{
  struct timer *t = take (sizeof *t);
  struct queue *q = take (sizeof *q);
  t->fire = blink, t->period = 100;
  q->last = &item, q->waiting++;
  __lfcpa_show (t->fire); /* { dg-points-to-includes "blink" } { dg-points-to-excludes "item, unknown" } */
  t->fire ();
  return 0;
}
