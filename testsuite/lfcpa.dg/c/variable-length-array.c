/* variable-length-array.c: arrays on the stack have their names, and are never killed. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
int main (int argc, char **argv)
{
  int *v[argc];
  v[0] = &a;
  v[0] = &b;
  int **first = &v[0];
  __lfcpa_show (first); /* { dg-points-to "main::v[0]" } */
  __lfcpa_show (v[0]); /* { dg-points-to "?, a, b" } */
  int *m[argc][argc];
  m[1][0] = &a;
  __lfcpa_show (m[0][argc]); /* { dg-points-to "?, a" } */
  int **s = __builtin_alloca (argc * sizeof *s);
  s[1] = &b;
  __lfcpa_show (s[1]); /* { dg-points-to "?, b" } */
}
/* { dg-final { same-assembly } } */
