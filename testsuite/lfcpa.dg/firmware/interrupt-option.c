/* interrupt-option.c: the user names the handlers that nothing in the unit shows. */
/* { dg-options "-fplugin-arg-liblfcpa-interrupt=tick,tock" } */
/* { dg-variants "-O0" "-O2" } */
/* { dg-warning "'tock' matches no function of the unit" "" { target *-*-* } 0 } */
#include <lfcpa/probe.h>
static int a, b, *volatile posted;
void tick (void) { posted = &b; }
void wait (void)
{
  posted = &a;
  __lfcpa_show (posted); /* { dg-points-to "a, b, null" } */
}
