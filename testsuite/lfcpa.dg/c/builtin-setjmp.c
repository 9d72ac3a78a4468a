/* builtin-setjmp.c: GCC's own setjmp works like the library's. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
void *target[5];
int a, b, *g = &a;
static void fail (void)
{
  g = &b;
  __builtin_longjmp (target, 1);
}
int main (void)
{
  if (__builtin_setjmp (target))
    __lfcpa_show (g); /* { dg-points-to-includes "b" } */
  else
    fail ();
}
/* { dg-final { same-assembly } } */
