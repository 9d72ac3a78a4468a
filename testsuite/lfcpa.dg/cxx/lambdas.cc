/* lambdas.cc: captures by value and by reference. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
template <class F> static int *run (F f) { return f (); }
int main ()
{
  int *x = &a;
  auto by_value = [x] { return x; };
  auto by_reference = [&x] { return x; };
  x = &b;
  __lfcpa_show (run (by_value)); /* { dg-points-to "a" } */
  __lfcpa_show (run (by_reference)); /* { dg-points-to "b" } */
  int *(*plain) () = [] { return &a; };
  __lfcpa_show (plain ()); /* { dg-points-to "a" } */
}
/* { dg-final { same-assembly } } */
