/* interrupt-attribute.c: a function with the attribute can run at any time, also in an open unit. */
/* { dg-options "-mgeneral-regs-only" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, *volatile posted;
__attribute__ ((interrupt)) void tick (void *frame) { posted = &b; }
void wait (void)
{
  posted = &a;
  __lfcpa_show (posted); /* { dg-points-to "a, b, null" } */
}
