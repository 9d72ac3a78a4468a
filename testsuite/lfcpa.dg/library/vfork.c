/* vfork.c: the parent sees what the child stored. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <unistd.h>
int a, b, c, *g;
static void child (char **argv)
{
  g = &c;
  execv (argv[1], argv + 1);
  g = &a;
  _exit (1);
}
int main (int argc, char **argv)
{
  int *volatile local = &a;
  g = &a;
  if (vfork () == 0)
    {
      local = &b;
      child (argv);
    }
  __lfcpa_show (local); /* { dg-points-to-includes "a, b" } */
  __lfcpa_show (g); /* { dg-points-to "a, c" } */
}
