/* classes.cc: vtables, thunks and exceptions work at the link. */
/* { dg-do link } */
/* { dg-variants "-O0 -flto" "-O2 -flto" } */
#include <lfcpa/probe.h>
int a, b, *g;
struct Left { virtual void unused () {} };
struct Right { virtual int *get () = 0; };
struct Both : Left, Right { int *p = &a; int *get () override { return p; } };
__attribute__ ((noipa)) static int *ask (Right *right) { return right->get (); }
__attribute__ ((noipa)) static void fail () { g = &b; throw 1; }
int main ()
{
  Both both;
  __lfcpa_show (ask (&both)); /* { dg-points-to "a" } */
  try { fail (); }
  catch (int)
    {
      __lfcpa_show (g); /* { dg-points-to "b" } */
    }
}
/* { dg-final { same-assembly } } */
