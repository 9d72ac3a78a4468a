/* variable-index.c: an unknown index stays within its array, and its member. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
struct s { int *before; int *in[4]; int *after; };
struct pair { int *key, *value; };
int a, b, c;
struct s s = { &a, { 0 }, &b };
struct pair table[8];
int main (int argc, char **argv)
{
  s.in[argc] = &c;
  __lfcpa_show (s.before); /* { dg-points-to "a" } */
  __lfcpa_show (s.in[3]); /* { dg-points-to "c, null" } */
  __lfcpa_show (s.after); /* { dg-points-to "b" } */
  struct pair *p = table;
  p[argc].key = &a;
  (p + argc - 1)->value = &b;
  __lfcpa_show (table[2].key); /* { dg-points-to "a, null" } */
  __lfcpa_show (table[2].value); /* { dg-points-to "b, null" } */
}
/* { dg-final { same-assembly } } */
