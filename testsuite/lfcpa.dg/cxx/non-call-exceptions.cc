/* non-call-exceptions.cc: a trapping instruction can throw too. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program -fnon-call-exceptions" } */
#include <lfcpa/probe.h>
int a, b, *g;
static int divide (int n)
{
  g = &a;
  int quotient = 100 / n;
  g = &b;
  return quotient;
}
int main (int argc, char **)
{
  try { return divide (argc - 1); }
  catch (...)
    {
      __lfcpa_show (g); /* { dg-points-to "a" } */
    }
}
/* { dg-final { same-assembly } } */
