/* An atomic counter carries no address, whatever else its block may hold. */
/* { dg-options "-fwhole-program" } */
#include <stdlib.h>
#include <lfcpa/probe.h>
int a, b;
struct job { int *out; };
static void mirror (int *to, int *from)
{
  __atomic_store_n (to, __atomic_load_n (from, __ATOMIC_RELAXED) | 1, __ATOMIC_RELAXED);
}

int main (int argc, char **argv)
{
  void *block = malloc (argc * 8);
  struct job *to = malloc (argc * 8);
  ((struct job *) block)->out = &a;
  to->out = &b;
  if (argc > 1)
    mirror ((int *) to, block);
  __lfcpa_show (to->out); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a" } */
  return 0;
}
