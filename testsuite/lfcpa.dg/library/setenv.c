/* setenv.c: setenv writes environ and the array that it points to. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
static char one[] = "A=1";
static char *mine[] = { one, 0 };
int main (void)
{
  environ = mine;
  mine[0] = one;
  setenv ("A", "2", 1);
  char *e = mine[0];
  __lfcpa_show (e); /* { dg-points-to-includes "<environ text>, one[0]" { without -fplugin-arg-liblfcpa-types=ignore } } { dg-points-to-includes "one[0], unknown" { with -fplugin-arg-liblfcpa-types=ignore } } */
  environ = mine;
  setenv ("B", "3", 1);
  char **v = environ;
  __lfcpa_show (v); /* { dg-points-to-includes "<environ>, mine[0]" { without -fplugin-arg-liblfcpa-types=ignore } } { dg-points-to-includes "mine[0], unknown" { with -fplugin-arg-liblfcpa-types=ignore } } */
  printf ("mine[0]==one %d, environ==mine %d\n", e == one, v == mine);
}
