/* crash-undone.c: what the analysis damaged before it crashed does not reach the object file. */
/* { dg-do run } */
/* { dg-variants "-O0" "-O2 -pipe" } */
/* { dg-additional-plugin "@here@/inputs/bad-client.cc" } */
/* { dg-warning "while analysing: Segmentation fault" "" { target *-*-* } 0 } */
#include <lfcpa/probe.h>
volatile int answer = 42;
int main (void)
{
  __lfcpa_show ((int *) &answer); /* { dg-points-to "unknown" } */
  return answer != 42;
}
