/* A copy of an array of pointers takes its elements, and not the members of other structs in its pool. */
/* { dg-options "-fwhole-program" } */
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b;
struct job { long id; void *out; };
void *at (char *pool, int offset) { return pool + offset; }

int main (int argc, char **argv)
{
  char *pool = malloc (argc * 100);
  struct job *job = at (pool, argc);
  void **from = at (pool, argc + 32), **to = malloc (argc * sizeof *to);
  job->out = &b;
  from[argc] = &a;
  memcpy (to, from, argc * sizeof *to);
  __lfcpa_show (to[1]); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */
  return 0;
}
