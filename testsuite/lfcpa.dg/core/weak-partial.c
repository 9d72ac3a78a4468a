/* weak-partial.c: overwriting part of a pointer, or a length not known, does not kill. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <string.h>
static int a, b;
void one_byte (void)
{
  int *x = &a;
  *(char *) &x = 0;
  __lfcpa_show (x); /* { dg-points-to-includes "a" } */
}
void any_length (size_t n)
{
  int *x = &a, *y = &b;
  memcpy (&x, &y, n);
  __lfcpa_show (x); /* { dg-points-to-includes "a, b" } */
}
