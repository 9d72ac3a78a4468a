// thread.cc: std::thread runs its function object, with what that has captured.
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <thread>
int a, b;
int main ()
{
  int *p = &a;
  std::thread thread ([&p] { p = &b; });
  thread.join ();
  __lfcpa_show (p); // { dg-points-to-includes "b" } { dg-points-to-excludes "unknown" }
}
