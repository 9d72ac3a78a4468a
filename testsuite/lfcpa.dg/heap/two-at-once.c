/* two-at-once.c: a wrapper that hands out two blocks makes two objects for each call. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b, c;
static void *xmalloc (size_t size) { return malloc (size); }
static void both (int ***keys, int ***values, size_t size)
{
  *keys = malloc (size);
  *values = xmalloc (size);
}
void test (size_t size)
{
  int **k, **v, **l, **w;
  both (&k, &v, size);
  both (&l, &w, size);
  k[size] = &a, v[size] = &b, w[size] = &c;
  __lfcpa_show (k); /* { dg-points-to "heap@.-3" } */
  __lfcpa_show (v); /* { dg-points-to "heap@two-at-once.c:15#2" } */
  __lfcpa_show (k[1]); /* { dg-points-to "?, a" } */
  __lfcpa_show (v[1]); /* { dg-points-to "?, b" } */
}
