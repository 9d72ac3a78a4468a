/* sanitizers.c: checks that the compiler adds do not change the sets. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program -fsanitize=address,undefined" } */
#include <lfcpa/probe.h>
int a, b;
int main (int argc, char **argv)
{
  int *row[2] = { &a, &a }, **p = row;
  p[1] = &b;
  __lfcpa_show (row[1]); /* { dg-points-to "b" } */
  __lfcpa_show (row[argc + 1]); /* { dg-points-to "a, b" } */
}
/* { dg-final { same-assembly } } */
