/* library-classes.cc: pointers survive the standard library's containers and wrappers. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <functional>
#include <map>
#include <memory>
#include <vector>
int a, b, c, d, e;
int main ()
{
  std::vector<int *> vector;
  vector.push_back (&a);
  __lfcpa_show (vector[0]); /* { dg-points-to-includes "a" } */
  std::map<int, int *> map;
  map[1] = &b;
  __lfcpa_show (map[1]); /* { dg-points-to-includes "b" } */
  std::function<int *()> function = [p = &c] { return p; };
  __lfcpa_show (function ()); /* { dg-points-to-includes "c" } */
  auto unique = std::make_unique<int *> (&d);
  __lfcpa_show (*unique); /* { dg-points-to-includes "d" } */
  auto shared = std::make_shared<int *> (&e);
  __lfcpa_show (*shared); /* { dg-points-to-includes "e" } */
}
/* { dg-final { same-assembly } } */
