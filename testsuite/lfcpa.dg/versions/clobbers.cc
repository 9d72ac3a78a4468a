// Of the kinds of clobber, only the end of a variable's storage loses its value.
// { dg-variants "-O0" "-O2" }
#include <lfcpa/probe.h>
#include <new>
static int a;
struct Keeps
{
  int *p;
  Keeps () {}
  ~Keeps () {}
};

void test ()
{
  Keeps keeps;
  keeps.p = &a;
  keeps.~Keeps ();
  __lfcpa_show (keeps.p); // { dg-points-to "a" }
  new (&keeps) Keeps;
  __lfcpa_show (keeps.p); // { dg-points-to "a" }

  int **stale;
  {
    int *inner = &a;
    stale = &inner;
  }
  __lfcpa_show (*stale); // { dg-points-to "?" }
}
