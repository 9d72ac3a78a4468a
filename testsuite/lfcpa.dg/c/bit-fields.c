/* bit-fields.c: a store to a bit-field leaves the pointers beside it alone. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
struct s { int *before; unsigned low : 3, high : 20; int *after; };
struct tagged { unsigned long tag : 4, address : 60; };
int a, b;
int main (int argc, char **argv)
{
  struct s s = { &a, 0, 0, &b }, *p = &s;
  p->low = argc;
  p->high = 5;
  __lfcpa_show (p->before); /* { dg-points-to "a" } */
  __lfcpa_show (p->after); /* { dg-points-to "b" } */
  struct tagged t = { 0, 0 };
  t.address = (unsigned long) &a;
  t.tag = 1;
  __lfcpa_show ((int *) (unsigned long) t.address); /* { dg-points-to-includes "a" } */
}
/* { dg-final { same-assembly } } */
