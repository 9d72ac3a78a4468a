/* flexible-array.c: a trailing array goes on past its declared size. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct modern { int *head; int *rest[]; };
struct old { int *head; int *rest[1]; };
int a, b;
struct modern fixed = { &a, { &a, &a, &b } };
int main (int argc, char **argv)
{
  struct old *o = calloc (1, 100);
  o->rest[argc] = &b;
  __lfcpa_show (o->head); /* { dg-points-to "null" } */
  int **rest = o->rest;
  __lfcpa_show (rest[5]); /* { dg-points-to "b, null" } */
  __lfcpa_show (fixed.rest[2]); /* { dg-points-to "b" } */
  __lfcpa_show (fixed.rest[argc]); /* { dg-points-to "a, b" } */
}
/* { dg-final { same-assembly } } */
