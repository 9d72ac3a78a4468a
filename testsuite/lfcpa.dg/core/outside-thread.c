/* outside-thread.c: a thread sees every value that a shared pointer ever has. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <pthread.h>
static int a, b, c, *shared;
static void *work (void *unused)
{
  __lfcpa_show (shared); /* { dg-points-to-includes "a, b" } */
  shared = &c;
  return 0;
}
int main (void)
{
  pthread_t thread;
  pthread_create (&thread, 0, work, 0);
  shared = &a;
  shared = &b;
  __lfcpa_show (shared); /* { dg-points-to-includes "b, c" } */
  return 0;
}
