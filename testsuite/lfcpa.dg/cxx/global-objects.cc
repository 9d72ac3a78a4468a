/* global-objects.cc: dynamic initialisers run before main. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a;
static int *compute () { return &a; }
struct Holder { int *p; Holder () : p (compute ()) {} } holder;
int main ()
{
  __lfcpa_show (holder.p); /* { dg-points-to "a" } */
}
/* { dg-final { same-assembly } } */
