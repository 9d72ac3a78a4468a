/* new-delete.cc: each `new` is a site, and placement `new` is none. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <new>
int a, b;
struct Box { long n; int *p; explicit Box (int *q) : n (0), p (q) {} };
int main ()
{
  Box *one = new Box (&a);
  Box *two = new Box (&b);
  __lfcpa_show (&one->p); /* { dg-points-to "heap@.-2.p" } */
  __lfcpa_show (two->p); /* { dg-points-to "b" } */
  alignas (Box) char room[sizeof (Box)];
  Box *placed = new (room) Box (&a);
  __lfcpa_show (placed->p); /* { dg-points-to "a" } */
  delete one;
  delete two;
}
/* { dg-final { same-assembly } } */
