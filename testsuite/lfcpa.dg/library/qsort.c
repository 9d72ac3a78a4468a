/* qsort.c: the comparison sees the elements, which change places with their fields kept apart. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct pair { int *key, *value; };
int a, b, x, y, wanted, *compared;
static int by_key (const void *left, const void *right)
{
  __lfcpa_show (((const struct pair *) left)->key); /* { dg-points-to "a, b" } */
  compared = &a;
  return left < right;
}
static int find (const void *key, const void *element)
{
  __lfcpa_show (key); /* { dg-points-to "wanted" } */
  return key < element;
}
int main (void)
{
  struct pair pairs[2] = { { &a, &x }, { &b, &y } };
  qsort (pairs, 2, sizeof *pairs, by_key);
  __lfcpa_show (pairs[0].key);   /* { dg-points-to "a, b" } */
  __lfcpa_show (pairs[1].value); /* { dg-points-to "x, y" } */
  __lfcpa_show (compared);       /* { dg-points-to "a, null" } */
  struct pair *found = bsearch (&wanted, pairs, 2, sizeof *pairs, find);
  __lfcpa_show (found); /* { dg-points-to "main::pairs[*], null" } */
  return 0;
}
