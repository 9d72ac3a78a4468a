/* setjmp.c: the second return of setjmp sees the state at the longjmp. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <setjmp.h>
jmp_buf target;
int a, b, c, *g;
static void fail (void)
{
  g = &b;
  longjmp (target, 1);
}
int main (int argc, char **argv)
{
  g = &a;
  if (setjmp (target))
    {
      __lfcpa_show (g); /* { dg-points-to "a, b" } */
      return 1;
    }
  if (argc > 1)
    fail ();
  g = &c;
  __lfcpa_show (g); /* { dg-points-to "c" } */
}
/* { dg-final { same-assembly } } */
