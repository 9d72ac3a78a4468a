/* start.c: constructors run by priority before main, and destructors after it or at exit. */
/* { dg-variants "-O0" "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b, c, d, *g;
__attribute__ ((constructor (200))) static void second (void)
{
  __lfcpa_show (g); /* { dg-points-to "a" } */
  g = &b;
}
__attribute__ ((constructor (101))) static void first (void) { g = &a; }
__attribute__ ((destructor)) static void last (void)
{
  __lfcpa_show (g); /* { dg-points-to "c, d" } */
}
int main (int argc, char **argv)
{
  __lfcpa_show (g);    /* { dg-points-to "b" } */
  __lfcpa_show (argv); /* { dg-points-to "<argv>" } */
  g = &c;
  if (argc > 1)
    exit (1);
  g = &d;
  return 0;
}
