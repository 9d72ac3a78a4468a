/* constructors.c: constructors run before main, in the order of their priorities. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, *p;
__attribute__ ((constructor (200))) static void second (void)
{
  __lfcpa_show (p); /* { dg-points-to "a" } */
  p = &b;
}
__attribute__ ((constructor (101))) static void first (void) { p = &a; }
int main (void)
{
  __lfcpa_show (p); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
