/* A nested function is found through a trampoline on the heap, and so is its parent's frame.  */
/* { dg-require-gcc 14 } */
/* { dg-options "-ftrampoline-impl=heap" } */
#include <lfcpa/probe.h>
static int a;
static int *call (int *(*function) (void)) { return function (); }

void test (void)
{
  int *p = &a;
  int *get (void) { return p; }
  __lfcpa_show (call (get)); /* { dg-points-to "a" } */
}
