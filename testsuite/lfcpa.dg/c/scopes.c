/* scopes.c: a local is uninitialised before its first store and after its scope. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a;
int main (void)
{
  int *never, **escaped;
  __lfcpa_show (never); /* { dg-points-to "?" } */
  {
    int *inner = &a;
    escaped = &inner;
    __lfcpa_show (*escaped); /* { dg-points-to "a" } */
  }
  __lfcpa_show (*escaped); /* { dg-points-to "?" } */
}
/* { dg-final { same-assembly } } */
