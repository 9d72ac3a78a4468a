/* names.cc: names are demangled, and have no parameter lists. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
namespace space
{
int value;
struct Class
{
  static int member;
  static int *method (int) { static int counter; return &counter; }
};
int Class::member;
template <class T> T *generic (T *p) { T local; __lfcpa_show (&local); return p; } /* { dg-points-to "space::generic<int>::local" } */
}
int main ()
{
  __lfcpa_show (&space::value); /* { dg-points-to "space::value" } */
  __lfcpa_show (&space::Class::member); /* { dg-points-to "space::Class::member" } */
  __lfcpa_show (space::Class::method (0)); /* { dg-points-to "space::Class::method::counter" } */
  __lfcpa_show ((void *) space::Class::method); /* { dg-points-to "space::Class::method" } */
  space::generic (&space::value);
}
/* { dg-final { same-assembly } } */
