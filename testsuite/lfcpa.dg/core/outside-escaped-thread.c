/* outside-escaped-thread.c: a function that comes from escaped memory still runs as a thread. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-budget=50000 -fplugin-arg-liblfcpa-stats" } */
#include "inputs/crowd.h"
#include <pthread.h>
static int *g;
static void *work (void *unused) { g = &c; return 0; }
int main (void)
{
  pthread_t thread;
  struct box *box = crowded ();
  box->run = (void (*) (int *)) work;
  external (box);
  pthread_create (&thread, 0, (void *(*) (void *)) box->run, 0);
  g = &b;
  __lfcpa_show (g); /* { dg-points-to-includes "b, c" } */
}
/* { dg-final { scan-stats folded=0 } } */
