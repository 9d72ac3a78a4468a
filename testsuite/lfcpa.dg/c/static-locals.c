/* static-locals.c: a static local keeps its value between calls, under its function's name. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
static int **remember (int *p)
{
  static int *last = &a;
  if (p)
    last = p;
  return &last;
}
int main (int count, char **arguments)
{
  int **cell = remember (count > 1 ? &b : 0);
  __lfcpa_show (cell); /* { dg-points-to "remember::last" } */
  __lfcpa_show (*cell); /* { dg-points-to "a, b" } */
}
/* { dg-final { same-assembly } } */
