/* virtual-calls.cc: a virtual call goes through the vtable of each context's object. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
struct Base { virtual int *get () { return &a; } virtual ~Base () {} };
struct Derived : Base { int *get () override { return &b; } };
static int *ask (Base &object) { return object.get (); }
int main ()
{
  Base base;
  Derived derived;
  __lfcpa_show (ask (base)); /* { dg-points-to "a" } */
  __lfcpa_show (ask (derived)); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
