/* thread-locals.c: each thread has its own copy, so a store kills nothing. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
_Thread_local int *mine = &a;
int main (void)
{
  mine = &b;
  __lfcpa_show (mine); /* { dg-points-to "a, b" } */
}
/* { dg-final { same-assembly } } */
