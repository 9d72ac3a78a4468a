/* nested-functions.c: a nested function shares its parent's locals, also through a trampoline. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, c;
static void apply (void (*f) (int *), int *p) { f (p); }
int main (void)
{
  __label__ out;
  int *x = &a;
  void set (int *p) { x = p; }
  int **where (void) { return &x; }
  void leave (void) { x = &a; goto out; }
  set (&b);
  __lfcpa_show (x); /* { dg-points-to "b" } */
  __lfcpa_show (where ()); /* { dg-points-to "main::x" } */
  apply (set, &c);
  __lfcpa_show (x); /* { dg-points-to "c" } */
  leave ();
  return 1;
out:
  __lfcpa_show (x); /* { dg-points-to "a" } */
}
/* { dg-final { same-assembly } } */
