/* virtual.cc: an object has only its own vtable, and a method runs only on its own objects. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
int a, b, c, *seen;
struct A { virtual int *f () { return &a; } virtual ~A () {} };
struct B : A
{
  int *f () override
  {
    __lfcpa_show (this); /* { dg-points-to "heap@.+13" } */
    return &b;
  }
};
struct C : A { int *f () override { return &c; } };
// While its constructor runs, an object is a `Loud`.
struct Loud { Loud () { call (this); } static void call (Loud *l) { seen = l->f (); }
              virtual int *f () { return &a; } };
struct Louder : Loud { int *f () override { return &b; } };
A *all[8];
int main (int count, char **)
{
  for (int i = 0; i < count; i++)
    if (A *made = new B; i & 1)
      all[i] = made;
    else
      all[i] = new C;
  delete all[0];
  __lfcpa_show (all[count]->f ()); /* { dg-points-to "b, c" } */
  while (count--)
    new Louder;
  __lfcpa_show (seen); /* { dg-points-to-includes "a" } */
}
