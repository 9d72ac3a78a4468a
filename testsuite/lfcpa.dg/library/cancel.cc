/* cancel.cc: cancellation unwinds from inside read. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <cstdio>
#include <pthread.h>
#include <unistd.h>
static int a, b, fds[2];
struct Guard { int *cur; ~Guard () { __lfcpa_show (cur); printf ("cur is %s\n", cur == &b ? "b" : "a"); } }; /* { dg-points-to-includes "b" } */
static void *work (void *)
{
  Guard g{&a};
  char c;
  g.cur = &b;
  read (fds[0], &c, 1);
  g.cur = &a;
  return 0;
}
int main ()
{
  pthread_t t;
  pipe (fds);
  pthread_create (&t, 0, work, 0);
  usleep (100000);
  pthread_cancel (t);
  pthread_join (t, 0);
}
