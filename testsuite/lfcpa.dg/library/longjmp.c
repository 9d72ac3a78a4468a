/* longjmp.c: setjmp returns again with the state of the longjmp. */
/* { dg-variants "-O0" "-O2 -D_FORTIFY_SOURCE=2" } */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <setjmp.h>
int a, b, c, *g;
jmp_buf where;
static void leave (void)
{
  g = &b;
  longjmp (where, 1);
  g = &c;
}
int main (void)
{
  g = &a;
  if (setjmp (where) == 0)
    leave ();
  __lfcpa_show (g); /* { dg-points-to "a, b" } */
  return 0;
}
