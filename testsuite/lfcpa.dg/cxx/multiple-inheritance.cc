/* multiple-inheritance.cc: thunks move `this` and covariant results. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
struct Left { int *left = &a; virtual void unused () {} };
struct Right { virtual int *get () = 0; virtual Right *self () = 0; };
struct Both : Left, Right
{
  int *own = &b;
  int *get () override { return left; }
  Both *self () override { return this; }
};
int main ()
{
  Both both;
  Right *right = &both;
  __lfcpa_show (right->get ()); /* { dg-points-to "a" } */
  __lfcpa_alias (right->self (), &both.own); /* { dg-alias no } */
  __lfcpa_show (right->self ()->get ()); /* { dg-points-to-includes "a" } */
}
/* { dg-final { same-assembly } } */
