/* widen-loop.c: `p = p + 1` in a loop widens to a stride. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, *q[1000];
static struct { int *p, *q; } pairs[1000];
int main (int n, char **argv)
{
  for (int **p = q; p < q + n; p++)
    {
      __lfcpa_show (p); /* { dg-points-to "q[*]" } */
      *p = &a;
    }
  __lfcpa_show (q[999]); /* { dg-points-to "a, null" } */
  for (int **p = &pairs[0].q; n--; p += 2)
    *p = &a;
  __lfcpa_show (pairs[500].q); /* { dg-points-to "a, null" } */
  __lfcpa_show (pairs[500].p); /* { dg-points-to "null" } */
  return 0;
}
