/* fortified.c: the C library's inline wrappers do not hide its models. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program -D_FORTIFY_SOURCE=2 -Wno-cpp" } */
#include <lfcpa/probe.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int a, b;
int main (int argc, char **argv)
{
  int *from[3] = { &a, &b, &a }, *to[3];
  memcpy (to, from, sizeof to);
  printf ("%p %d\n", (void *) to, atoi (argv[0]));
  __lfcpa_show (to[1]); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
