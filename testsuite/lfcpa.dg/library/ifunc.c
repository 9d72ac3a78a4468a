/* ifunc.c: a resolver runs at load, not at the call. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
static int a, b;
static int *table = &a;
static int fast (void) { return 1; }
static int (*pick (void)) (void) { table = &b; return fast; }
int op (void) __attribute__ ((ifunc ("pick")));
int main (void)
{
  int *p = table;
  __lfcpa_show (p); /* { dg-points-to-includes "b" } */
  printf ("p is %s\n", p == &b ? "b" : "a");
  return op () - 1;
}
