/* wide-lanes.c: GCC makes one 128-bit load and store of a 16-byte `memcpy`. Its lanes stay
   apart. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <string.h>
static int a, b;
void test (void)
{
  struct { int *p, *q; } from = { &a, &b }, to = { &b, &a };
  memcpy (&to, &from, sizeof to);
  __lfcpa_show (to.p); /* { dg-points-to "a" } */
  __lfcpa_show (to.q); /* { dg-points-to "b" } */
}
