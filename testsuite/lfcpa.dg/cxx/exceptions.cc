/* exceptions.cc: a handler sees the thrown value, and the state at the throw. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, c, *g, *cleaned;
struct Error { int *detail; };
struct Guard { ~Guard () { cleaned = g; } };
static void fail (int n)
{
  Guard guard;
  g = &b;
  if (n)
    throw Error { &c };
  g = &c;
}
int main (int argc, char **)
{
  g = &a;
  try
    {
      fail (argc);
      __lfcpa_show (g); /* { dg-points-to "c" } */
    }
  catch (const Error &error)
    {
      __lfcpa_show (g); /* { dg-points-to "b" } */
      __lfcpa_show (cleaned); /* { dg-points-to "b" } */
      __lfcpa_show (error.detail); /* { dg-points-to-includes "c" } */
    }
}
/* { dg-final { same-assembly } } */
