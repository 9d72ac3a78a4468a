/* signals.c: a handler can run between any two statements. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <signal.h>
int a, b, c, *volatile g, *volatile h;
static void on_interrupt (int number) { g = &b; }
static void on_alarm (int number) { h = &c; }
int main (void)
{
  signal (SIGINT, on_interrupt);
  struct sigaction action = { .sa_handler = on_alarm };
  sigemptyset (&action.sa_mask);
  sigaction (SIGALRM, &action, 0);
  g = h = &a;
  __lfcpa_show (g); /* { dg-points-to-includes "a, b" } */
  __lfcpa_show (h); /* { dg-points-to-includes "a, c" } */
  __lfcpa_show (signal (SIGINT, SIG_DFL)); /* { dg-points-to-includes "on_interrupt" } */
  return 0;
}
