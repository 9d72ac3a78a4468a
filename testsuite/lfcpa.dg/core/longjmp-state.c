/* longjmp-state.c: `longjmp` carries the state of the point that it leaves. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <setjmp.h>
static int a, b, c, *g;
static jmp_buf back;
static void leave (int i)
{
  g = &b;
  if (i)
    longjmp (back, 1);
  g = &c;
}
void test (int i)
{
  g = &a;
  if (setjmp (back))
    {
      __lfcpa_show (g); /* { dg-points-to-includes "b" } */
      return;
    }
  leave (i);
  __lfcpa_show (g); /* { dg-points-to "c" } */
}
