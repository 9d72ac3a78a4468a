// unit-alone.cc: the library's templates are no entry points of a unit that is analysed alone.
// { dg-variants "-O0" "-O2" }
#include <lfcpa/probe.h>
#include <map>
#include <memory>
#include <sstream>
#include <vector>
static int a, b;
void outside ();
void test (int n)
{
  struct { int *before; std::vector<int *> vector; std::map<int, int *> map; std::stringstream stream; } s{&a};
  s.vector.push_back (&b);
  s.map[n] = &b;
  s.stream << n << std::endl;
  std::unique_ptr<int *> owner (new int *(&b));
  outside ();
  __lfcpa_show (s.before); // { dg-points-to "a" }
  __lfcpa_show (s.vector[n]); // { dg-points-to-includes "b" } { dg-points-to-excludes "a, unknown" }
  __lfcpa_show (s.map[n]); // { dg-points-to-includes "b" } { dg-points-to-excludes "a, unknown" }
  __lfcpa_show (*owner); // { dg-points-to-includes "b" } { dg-points-to-excludes "a, unknown" }
}
