/* wrapper-sites.c: each call of an allocation wrapper is a site of its own. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b;
static void *xmalloc (size_t n)
{
  void *p = malloc (n);
  if (!p)
    abort ();
  return p;
}
void test (void)
{
  int **p = xmalloc (sizeof *p);
  int **q = xmalloc (sizeof *q);
  *p = &a;
  *q = &b;
  __lfcpa_show (p); /* { dg-points-to "heap@.-4" } */
  __lfcpa_show (*p); /* { dg-points-to "a" } */
  __lfcpa_show (*q); /* { dg-points-to "b" } */
}
