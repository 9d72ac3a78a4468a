/* atexit.c: a handler sees the state at each way out, and each keeps its own argument. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a, b, early, x, y, *g;
static void plain (void) { __lfcpa_show (g); } /* { dg-points-to "a, b" } */
static void with_x (int status, void *p) { __lfcpa_show (p); } /* { dg-points-to "x" } */
static void with_y (int status, void *p) { __lfcpa_show (p); } /* { dg-points-to "y" } */
int main (int argc, char **argv)
{
  g = &early;
  atexit (plain);
  on_exit (with_x, &x);
  on_exit (with_y, &y);
  g = &a;
  if (argc > 1)
    exit (0);
  g = &b;
  return 0;
}
