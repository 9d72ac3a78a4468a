/* assembly.c: assembly is outside code, with access to what it is given. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
int main (void)
{
  int *out;
  __asm__ ("" : "=r" (out) : "0" (&a));
  __lfcpa_show (out); /* { dg-points-to "unknown" } */
  __lfcpa_alias (out, &a); /* { dg-alias may } */
  int *in_memory = &a;
  __asm__ ("" : "+m" (in_memory));
  __lfcpa_show (in_memory); /* { dg-points-to-includes "unknown" } */
  int *untouched = &b, **u = &untouched;
  __asm__ volatile ("" : : : "memory");
  __lfcpa_show (*u); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
