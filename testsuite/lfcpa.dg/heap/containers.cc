/* containers.cc: what the library allocates is named by the line of the program that asked for it. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <list>
#include <map>
#include <memory>
#include <vector>
int a, b;
struct Box { int *p; explicit Box (int *q) : p (q) {} };
static void add (std::vector<int *> &v, int *p) { v.push_back (p); }
int main ()
{
  std::vector<int *> v, w;
  add (v, &a);
  add (w, &b);
  __lfcpa_show (v[0]); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */
  __lfcpa_show (w[0]); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a" } */

  std::map<int, int *> m, n;
  m[1] = &a;
  n[1] = &b;
  __lfcpa_show (n.find (1)->second); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a" } */

  std::list<int *> l, k;
  l.push_back (&a);
  k.push_back (&b);
  __lfcpa_show (l.front ()); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */

  auto x = std::make_unique<Box> (&a);
  auto y = std::make_unique<Box> (&b);
  __lfcpa_show (x.get ()); /* { dg-points-to "heap@.-2" } */
  __lfcpa_show (x->p); /* { dg-points-to "a" } */
  __lfcpa_show (y->p); /* { dg-points-to "b" } */
  auto s = std::make_shared<Box> (&a);
  auto t = std::make_shared<Box> (&b);
  __lfcpa_show (t->p); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a" } */
}
