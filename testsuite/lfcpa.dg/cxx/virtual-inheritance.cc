/* virtual-inheritance.cc: a virtual base is found through the vtable. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
struct Top { int *shared = &a; virtual int *get () { return shared; } };
struct Left : virtual Top {};
struct Right : virtual Top { int *own = &b; int *get () override { return own; } };
struct Diamond : Left, Right {};
static int *through (Left *left) { return left->shared; }
static int *ask (Left *left) { return left->get (); }
int main ()
{
  Diamond diamond;
  __lfcpa_show (through (&diamond)); /* { dg-points-to "a" } */
  __lfcpa_show (ask (&diamond)); /* { dg-points-to "b" } */
  Top *top = &diamond;
  __lfcpa_show (top->get ()); /* { dg-points-to "b" } */
  Left alone;
  alone.shared = &b;
  __lfcpa_show (through (&alone)); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
