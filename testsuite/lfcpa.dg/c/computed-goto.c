/* computed-goto.c: a computed goto reaches each label whose address is taken. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
int main (int argc, char **argv)
{
  static void *const labels[] = { &&one, &&two };
  int *p = &a;
  goto *labels[argc];
one:
  __lfcpa_show (p); /* { dg-points-to "a" } */
  p = &b;
two:
  __lfcpa_show (p); /* { dg-points-to "a, b" } */
  __lfcpa_show (labels[1]); /* { dg-points-to "main::two" } */
}
/* { dg-final { same-assembly } } */
