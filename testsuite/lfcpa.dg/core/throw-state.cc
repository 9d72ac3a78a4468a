/* throw-state.cc: an exception carries the state of the point that it leaves. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c, *g;
static void leave (int i)
{
  g = &b;
  if (i)
    throw 1;
  g = &c;
}
void test (int i)
{
  g = &a;
  try
    {
      leave (i);
      __lfcpa_show (g); /* { dg-points-to "c" } */
    }
  catch (int)
    {
      __lfcpa_show (g); /* { dg-points-to "b" } */
    }
}
