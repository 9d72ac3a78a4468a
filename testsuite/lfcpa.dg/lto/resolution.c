/* resolution.c: only what the linker exports can be called from outside. */
/* { dg-do link } */
/* { dg-variants "-pie" "-rdynamic" "-shared" } */
/* { dg-options "-O2 -flto -fPIC" } */
#include <lfcpa/probe.h>
static int a, b;
__attribute__ ((noinline)) void visible (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "a" { with -pie } } */
  /* { dg-points-to-includes "unknown" { without -pie } .-1 } */
}
__attribute__ ((noinline, visibility ("hidden"))) void hidden (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "b" } */
}
int main (void)
{
  visible (&a);
  hidden (&b);
}
/* { dg-final { same-assembly } } */
