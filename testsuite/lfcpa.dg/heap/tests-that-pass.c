/* tests-that-pass.c: an edge stays reached wherever the sets cannot rule it out. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
int a, b, pair[2];
int *volatile posted;
static void handler (int number) { posted = NULL; }
static void *tagged (void *p) { return (void *) ((uintptr_t) p | 1); }
int main (int count, char **arguments)
{
  int *seen = &a;
  if (!malloc (count))
    seen = &b;
  __lfcpa_show (seen); /* { dg-points-to "a, b" } */

  seen = &a;
  if (tagged (NULL))
    seen = &b;
  __lfcpa_show (seen); /* { dg-points-to-includes "b" } */

  int *end = pair + 2, *next = &a;
  seen = &a;
  if (end == next)
    seen = &b;
  __lfcpa_show (seen); /* { dg-points-to-includes "a" } { dg-points-to-includes "b" { with -O0 } } */

  int *single[1];
  seen = &a;
  for (int **p = &single[count]; p != single; p--)
    seen = &b;
  __lfcpa_show (seen); /* { dg-points-to "a, b" } */

  int *changed = &a;
  *(char *) &changed += count;
  seen = &a;
  if (changed != &a)
    seen = &b;
  __lfcpa_show (seen); /* { dg-points-to "a, b" } */

  union { int number; int *pointer; } either = { .pointer = NULL };
  either.number = count;
  seen = &a;
  if (either.pointer)
    seen = &b;
  __lfcpa_show (seen); /* { dg-points-to "a, b" } */

  signal (SIGINT, handler);
  posted = &a;
  if (posted)
    __lfcpa_show (posted); /* { dg-points-to "a, null" } */
}
