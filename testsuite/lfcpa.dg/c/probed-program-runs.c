/* probed-program-runs.c: a program with probes links and runs, in strict C89 too. */
/* { dg-do run } */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-std=c89 -pedantic -Wall -Wextra -Werror" } */
#include <lfcpa/probe.h>
int main (void)
{
  int unset;
  __lfcpa_show (&unset); /* { dg-points-to "main::unset" } */
  return 0;
}
