/* member-pointers.cc: pointers to data members, to methods and to virtual methods. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, c;
struct S
{
  int *first = &a, *second = &b;
  int *plain () { return &a; }
  virtual int *overridable () { return &c; }
};
static int *call (S &s, int *(S::*method) ()) { return (s.*method) (); }
static int *read (S &s, int *S::*member) { return s.*member; }
int *(S::*global) () = &S::plain;
int main ()
{
  S s;
  __lfcpa_show (read (s, &S::second)); /* { dg-points-to "b" } */
  __lfcpa_show (read (s, &S::first)); /* { dg-points-to "a" } */
  __lfcpa_show (call (s, global)); /* { dg-points-to "a" } */
  __lfcpa_show (call (s, &S::overridable)); /* { dg-points-to-includes "c" } */
}
/* { dg-final { same-assembly } } */
