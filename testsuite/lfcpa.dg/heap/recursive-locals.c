/* recursive-locals.c: a pointer that is set before it is read has no `?`, in any activation. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, **kept;
static void get (int **out) { *out = &a; }
static void get_if (int **out, int wanted) { if (wanted) *out = &a; }
static void step (int **cursor) { *cursor = &b; }
static void walk (int *given, int depth)
{
  int *set, *maybe, *stored = &a;
  get (&set);
  get_if (&maybe, depth);
  __lfcpa_show (given); /* { dg-points-to-excludes "?" } */
  step (&given);
  if (depth)
    walk (set, depth - 1);
  __lfcpa_show (set); /* { dg-points-to "a" } */
  __lfcpa_show (maybe); /* { dg-points-to "?, a" } */
  kept = &stored;
}
int main (int count, char **arguments)
{
  walk (&a, count);
  /* It dangles. */
  __lfcpa_show (*kept); /* { dg-points-to-includes "?" } */
}
