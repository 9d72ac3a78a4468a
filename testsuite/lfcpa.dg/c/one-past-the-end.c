/* one-past-the-end.c: the last element is reached from the end of the array. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
struct s { int *in[3]; int *after; };
int a, b, c;
struct s s = { { &a, &a, &b }, &c };
int main (int argc, char **argv)
{
  int **end = &s.in[argc];
  __lfcpa_show (end[-1]); /* { dg-points-to-includes "a, b" } */
}
/* { dg-final { same-assembly } } */
