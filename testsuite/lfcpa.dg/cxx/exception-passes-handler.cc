/* exception-passes-handler.cc: a call before a try block throws past its handler. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, *g;
static void maybe (int n) { if (n) throw n; }
static void inner (int n)
{
  g = &a;
  maybe (n);
  try { maybe (n); } catch (...) {}
  g = &b;
}
int main (int argc, char **)
{
  try { inner (argc); }
  catch (int)
    {
      __lfcpa_show (g); /* { dg-points-to "a" } */
    }
}
/* { dg-final { same-assembly } } */
