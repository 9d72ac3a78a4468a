/* outside-handler.c: what a signal handler can reach may change between any two statements. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <signal.h>
static int a, b, *volatile shared, *own;
static void handle (int number)
{
  __lfcpa_show (shared); /* { dg-points-to-includes "a" } */
  shared = &b;
}
int main (void)
{
  signal (SIGINT, handle);
  own = shared = &a;
  __lfcpa_show (shared); /* { dg-points-to-includes "a, b" } */
  __lfcpa_show (own); /* { dg-points-to "a" } */
  shared = 0;
  return 0;
}
