// operator-new.cc: a replaced operator new is a wrapper like any other.
// { dg-additional-options "-fwhole-program" }
#include <cstdlib>
#include <lfcpa/probe.h>
int a, b;
struct Cell {
  static void *operator new (std::size_t size) { return std::malloc (size); }
  explicit Cell (int *p) : p (p) {}
  int *p;
};
int main ()
{
  Cell *one = new Cell (&a);
  Cell *two = new Cell (&b);
  __lfcpa_show (two);    // { dg-points-to "heap@.-1" }
  __lfcpa_show (one->p); // { dg-points-to "a" }
}
