// exceptions.cc: a handler gets the thrown object or pointer, and the state of the throw.
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
int a, b, *g;
struct First { long unused; };
struct Second { int *carried; };
struct Error : First, Second {};
int main (int argc, char **)
{
  try {
    g = &a;
    throw &b;
  } catch (int *p) {
    __lfcpa_show (p); // { dg-points-to "b" }
    __lfcpa_show (g); // { dg-points-to "a" }
  }
  try {
    Error error;
    error.carried = &a;
    throw error;
  } catch (Second &second) {
    __lfcpa_show (second.carried); // { dg-points-to-includes "a" }
  }
  try {
    g = &b;
    g = new int[argc];
  } catch (...) {
    __lfcpa_show (g); // { dg-points-to "b" }
  }
}
