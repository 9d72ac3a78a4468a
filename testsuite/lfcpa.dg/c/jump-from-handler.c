/* jump-from-handler.c: a signal handler can jump out of a call that GCC takes for a leaf. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <setjmp.h>
#include <signal.h>
sigjmp_buf target;
int a, b, c, *g;
static void handler (int number) { siglongjmp (target, 1); }
int main (void)
{
  signal (SIGUSR1, handler);
  g = &a;
  if (sigsetjmp (target, 1))
    {
      __lfcpa_show (g); /* { dg-points-to-includes "b" } */
      return 0;
    }
  g = &b;
  raise (SIGUSR1);
  g = &c;
}
/* { dg-final { same-assembly } } */
