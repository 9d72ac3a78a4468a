/* crash.c: if the analysis dies, the answers are unknown and the link finishes. */
/* { dg-do run } */
/* { dg-options "-O2 -flto -Werror" } */
/* { dg-additional-plugin "@here@/inputs/crash-once.cc" } */
/* { dg-warning "internal failure while analysing: Killed" "" { target *-*-* } 0 } */
#include <lfcpa/probe.h>
int a, b;
int main (void)
{
  __lfcpa_show (&a); /* { dg-points-to "unknown" } */
  __lfcpa_alias (&a, &b); /* { dg-alias may } */
}
