/* crash.c: a failed assertion or a full stack is a warning, and the compile finishes. */
/* { dg-do run } */
/* { dg-variants "-DHOW=overflow" "-DHOW=assertion" } */
/* { dg-options "-Werror" } */
/* { dg-additional-plugin "@here@/inputs/crash-inside.cc" } */
/* { dg-warning "while analysing: Segmentation fault" "" { with -DHOW=overflow } 0 } */
/* { dg-warning "while analysing: Aborted" "" { with -DHOW=assertion } 0 } */
#include <lfcpa/probe.h>
int HOW;
int main (void)
{
  __lfcpa_show (&HOW); /* { dg-points-to "unknown" } */
}
