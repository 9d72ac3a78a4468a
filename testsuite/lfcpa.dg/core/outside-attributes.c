/* outside-attributes.c: a `pure` or `const` function writes nothing, and a `malloc` one returns
   a fresh object. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a;
int measure (int **) __attribute__ ((pure));
int hash (int **) __attribute__ ((const));
int *make (void) __attribute__ ((malloc));
int test (void)
{
  int *x = &a;
  int n = measure (&x) + hash (&x);
  __lfcpa_show (x); /* { dg-points-to "a" } */
  __lfcpa_show (make ()); /* { dg-points-to "heap@." } */
  return n;
}
