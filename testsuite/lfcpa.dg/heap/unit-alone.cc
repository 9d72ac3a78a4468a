/* unit-alone.cc: outside code can call the unit's templates, but does not come by what the unit
   passes to them. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <map>
static int a, b;
inline int *same (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "b, unknown" } */
  return p;
}
int test ()
{
  std::map<int, int *> m;
  m.insert ({1, &a});
  __lfcpa_show (m.begin ()->second); /* { dg-points-to-includes "a" } { dg-points-to-excludes "unknown" } */
  return *same (&b);
}
