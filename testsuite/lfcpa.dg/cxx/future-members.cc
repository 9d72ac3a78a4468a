// future-members.cc: a promise and its future pass a pointer on, and let nothing around them escape.
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <future>
int a, b, c;
void outside ();
int main ()
{
  struct { int *before; std::promise<int *> promise; std::future<int *> future; int *after; } s{&a, {}, {}, &b};
  s.future = s.promise.get_future ();
  s.promise.set_value (&c);
  outside ();
  __lfcpa_show (s.before); // { dg-points-to "a" }
  __lfcpa_show (s.after); // { dg-points-to "b" }
  __lfcpa_show (s.future.get ()); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
}
