/* rows.c: a pointer can walk from one row of an array into the next. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
int *grid[2][3] = { { &a, &a, &a }, { &b, &b, &b } };
int main (int argc, char **argv)
{
  __lfcpa_show (grid[0][argc]); /* { dg-points-to "a" } */
  int **p = &grid[0][0];
  __lfcpa_show (p[argc]); /* { dg-points-to "a, b" } */
  __lfcpa_show (p[4]); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
