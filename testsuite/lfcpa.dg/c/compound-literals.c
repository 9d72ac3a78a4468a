/* compound-literals.c: a compound literal is an object, inside a function or outside. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
int **outer = (int *[]) { &a, &b };
int main (void)
{
  int **inner = (int *[]) { &b, &a };
  __lfcpa_show (inner[1]); /* { dg-points-to "a" } */
  __lfcpa_show (outer[1]); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
