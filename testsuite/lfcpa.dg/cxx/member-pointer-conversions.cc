/* member-pointer-conversions.cc: an offset that was computed, or copied in pieces, is not known. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, c;
struct First { int *first = &a; };
struct Second { int *second = &b, *third = &c; int *get () { return second; } };
struct Both : First, Second {};
static int *Both::*widen (int *Second::*member) { return member; }
static int *(Both::*widen (int *(Second::*method) ())) () { return method; }
static int *Second::*zeroed;
int main ()
{
  Both both;
  __lfcpa_show (both.*widen (&Second::second)); /* { dg-points-to-includes "b" } */
  __lfcpa_show ((both.*widen (&Second::get)) ()); /* { dg-points-to-includes "b" } */
  int *Both::*from = &Both::third, *Both::*to = &Both::first;
  for (unsigned i = 0; i < sizeof to; ++i)
    ((char *) &to)[i] = ((char *) &from)[i];
  __lfcpa_show (both.*to); /* { dg-points-to-includes "c" } */
  __builtin_memset (&zeroed, 0, sizeof zeroed);
  __lfcpa_show (both.*widen (zeroed)); /* { dg-points-to-includes "b" } */
}
