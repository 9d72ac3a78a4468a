/* alias-answers.c: two pointers must alias only if both have the same one target, and that is
   one cell at run time. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b, c, row[4];
static struct { int m, n; } s;
void test (int i, int j)
{
  int *p = &a, *q = i ? &a : &b, *r = j ? &a : &b;
  __lfcpa_alias (p, &a); /* { dg-alias must } */
  __lfcpa_alias (p, &b); /* { dg-alias no } */
  __lfcpa_alias (p, q); /* { dg-alias may } */
  __lfcpa_alias (q, r); /* { dg-alias may } */
  __lfcpa_alias (q, &c); /* { dg-alias no } */
  __lfcpa_alias (&s.m, &s.n); /* { dg-alias no } */
  __lfcpa_alias (&row[i], &row[j]); /* { dg-alias may } */
  __lfcpa_alias (&row[i], &row[2]); /* { dg-alias may } */
  __lfcpa_alias (&row[1], &row[2]); /* { dg-alias no } */
}
static int *two[2];
void heap (void)
{
  for (int i = 0; i < 2; i++)
    two[i] = malloc (sizeof (int));
  __lfcpa_alias (two[0], two[1]); /* { dg-alias may } */
}
