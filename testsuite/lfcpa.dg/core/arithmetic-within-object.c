/* arithmetic-within-object.c: arithmetic moves within the object, in an array or not. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stddef.h>
static int a, *q[10];
static struct pair { long tag; int *first, *second; } s;
void test (void)
{
  int **p = &q[3];
  __lfcpa_show (p + 5); /* { dg-points-to "q[8]" } */
  __lfcpa_show (p - 1); /* { dg-points-to "q[2]" } */
  p = &s.first;
  __lfcpa_show (p + 1); /* { dg-points-to "s.second" } */
  p[1] = &a;
  __lfcpa_show (s.second); /* { dg-points-to "a" } */
  struct pair *whole = (struct pair *) ((char *) p - offsetof (struct pair, first));
  __lfcpa_show (whole); /* { dg-points-to "s" } */
}
