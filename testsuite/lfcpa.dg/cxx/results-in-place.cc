/* results-in-place.cc: an object with a constructor is built in the caller's variable. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a;
struct Self
{
  Self *self;
  int *p;
  explicit Self (int *q) : self (this), p (q) {}
  Self (const Self &other) : self (this), p (other.p) {}
};
struct Maker { virtual Self make (int *p) { return Self (p); } };
static int *take (Self copy) { return copy.self->p; }
int main ()
{
  Maker maker, *m = &maker;
  Self made = m->make (&a);
  __lfcpa_show (made.self); /* { dg-points-to "main::made" } */
  __lfcpa_show (take (made)); /* { dg-points-to "a" } */
}
/* { dg-final { same-assembly } } */
