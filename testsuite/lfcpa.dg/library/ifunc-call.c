/* ifunc-call.c: a call of an indirect function need not run its resolver again. */
/* { dg-variants "-fwhole-program" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c, d, *seen;
static int *early (void) { return &c; }
static int *late (void) { return &d; }
static int *(*wanted) (void) = early;
static int *(*pick (void)) (void) { seen = &b; return wanted; }
int *get (void) __attribute__ ((ifunc ("pick")));
int main (void)
{
  seen = &a;
  wanted = late;
  int *got = get ();
  __lfcpa_show (seen); /* { dg-points-to "a, b" } */
  __lfcpa_show (got); /* { dg-points-to-includes "c, d" } */
}
