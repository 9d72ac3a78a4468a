/* A pointer into a member array, indexed by its own element type, stays in that array. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct table { int *before; int *slots[4]; int *after; } table = { &a, { &b }, &c };
int *at (int **slots, int i) { return slots[i]; }
int main (int argc, char **argv)
{
  __lfcpa_show (at (table.slots, argc)); /* { dg-points-to "b, null" } */
  struct table *block = malloc (sizeof *block + argc);
  block->before = &a, block->slots[0] = &b, block->after = &c;
  __lfcpa_show (at (block->slots, argc)); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a, c" } */
  return 0;
}
