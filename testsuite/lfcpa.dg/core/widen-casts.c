/* widen-casts.c: a cycle through a cast takes a member of a member without end. */
/* { dg-options "-fplugin-arg-liblfcpa-budget=0" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct link { long tag; char rest[8]; };
static int a;
void test (int n)
{
  int **cells = malloc (n);
  struct link *p = (struct link *) cells;
  while (n--)
    p = (struct link *) p->rest;
  *(int **) p = &a;
  __lfcpa_show (cells[100]); /* { dg-points-to "?, a" } */
}
