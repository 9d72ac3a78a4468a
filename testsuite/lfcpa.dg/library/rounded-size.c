/* rounded-size.c: a block can be larger than was asked for. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
#include <stdlib.h>
#include <malloc.h>
#include <sys/mman.h>
static int a, b;
int main (void)
{
  int **v = malloc (8);
  v[0] = &a;
  if (malloc_usable_size (v) >= 24) {
  v[2] = &b;
  int *p = v[2];
  __lfcpa_show (p); /* { dg-points-to-includes "b" } */
  printf ("%d\n", p == &b); }
  int **w = pvalloc (8);
  w[5] = &b;
  __lfcpa_show (w[5]); /* { dg-points-to-includes "b" } */
}
