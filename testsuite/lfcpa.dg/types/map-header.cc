/* A map's header is taken for a node, so its value lands in the members after the map. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <map>
int a, b;
struct S { int *before; std::map<int, int *> m; int *after, *x, *y; };
int main ()
{
  S s{&b, {}, &b, &b, &b};
  s.m[1] = &a;
  __lfcpa_show (s.after); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a, c, unknown" } */
  __lfcpa_show (s.x); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a, c, unknown" } */
}
