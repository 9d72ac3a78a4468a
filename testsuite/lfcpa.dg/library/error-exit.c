/* error-exit.c: error runs the exit handlers unless its status is 0. */
/* { dg-additional-options "-fwhole-program" } */
#include <error.h>
#include <lfcpa/probe.h>
#include <stdlib.h>
int a, b, c, *g;
static void handler (void) { __lfcpa_show (g); } /* { dg-points-to "b, c" } */
int main (int argc, char **argv)
{
  atexit (handler);
  g = &a;
  error (0, 0, "goes on");
  g = &b;
  error (argc - 1, 0, "may stop");
  g = &c;
}
