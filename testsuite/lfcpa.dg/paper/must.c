/* must.c: the cases of Must. A pointer with no pointee but `?` must point to everything, so a
   store through it kills all. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
#include <lfcpa/probe.h>
static int a, b, *p;
void one_pointee (void)
{
  int *x = &a, **y = &x;
  *y = &b;
  __lfcpa_show (x); /* { dg-points-to "b" } */
}
void only_undefined (void)
{
  int **y;
  p = &a;
  *y = &b;
  __lfcpa_show (p); /* { dg-points-to "" } */
}
void heap_pointee (void)
{
  int **y = __builtin_malloc (sizeof *y);
  *y = &a;
  *y = &b;
  __lfcpa_show (*y); /* { dg-points-to "?, a, b" } */
}
