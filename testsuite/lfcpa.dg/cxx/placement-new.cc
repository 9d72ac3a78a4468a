/* placement-new.cc: constructing two objects in place does not tie them together. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <new>
int a, b;
struct Box { int *p; };
void outside (Box *);
int main ()
{
  Box given, kept;
  new (&kept) Box{&a};
  outside (new (&given) Box{&b});
  __lfcpa_show (kept.p); /* { dg-points-to "a" } */
  __lfcpa_show (given.p); /* { dg-points-to "b, unknown" } */
}
/* { dg-final { same-assembly } } */
