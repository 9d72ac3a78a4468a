/* threads.c: a thread gets its argument, can write at any time, and returns through the join. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <pthread.h>
int a, b, argument, result, own, *shared, *initialised;
pthread_once_t once = PTHREAD_ONCE_INIT;
static void *run (void *p)
{
  __lfcpa_show (p); /* { dg-points-to "argument" } */
  shared = &b;
  return &result;
}
static void initialise (void) { initialised = &a; }
int main (void)
{
  pthread_t thread;
  pthread_create (&thread, 0, run, &argument);
  shared = &a;
  __lfcpa_show (shared); /* { dg-points-to-includes "a, b" } */
  void *returned = 0;
  pthread_join (thread, &returned);
  __lfcpa_show (returned); /* { dg-points-to "null, result" } */
  pthread_once (&once, initialise);
  __lfcpa_show (initialised); /* { dg-points-to "a, null" } */
  pthread_key_t key;
  pthread_key_create (&key, 0);
  pthread_setspecific (key, &own);
  __lfcpa_show (pthread_getspecific (key)); /* { dg-points-to "null, own" } */
  return 0;
}
