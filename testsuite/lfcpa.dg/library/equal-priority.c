/* equal-priority.c: constructors of one priority can run in either order, as -flto shows. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, *g;
__attribute__ ((constructor)) static void one (void) { g = &a; }
__attribute__ ((constructor)) static void two (void) { g = &b; }
int main (void)
{
  __lfcpa_show (g); /* { dg-points-to "a, b" } */
  return 0;
}
