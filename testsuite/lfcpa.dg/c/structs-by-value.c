/* structs-by-value.c: members stay apart in arguments, results and assignments. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
struct two { int *p; double d; int *q; };
struct big { int *first; char text[2000]; int *last; };
int a, b;
static struct two swap (struct two t) { return (struct two) { t.q, t.d, t.p }; }
static int *last (struct big v) { return v.last; }
int main (void)
{
  struct two t = { &a, 1.5, &b }, u;
  u = swap (t);
  __lfcpa_show (u.p); /* { dg-points-to "b" } */
  __lfcpa_show (u.q); /* { dg-points-to "a" } */
  u = (struct two) { 0 };
  __lfcpa_show (u.q); /* { dg-points-to "null" } */
  struct big big = { .first = &a, .last = &b };
  __lfcpa_show (last (big)); /* { dg-points-to-includes "b" } */
}
/* { dg-final { same-assembly } } */
