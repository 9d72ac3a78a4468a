/* bottom-bounds.c: an unknown index stays within its array, and keeps the members of its
   elements apart. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c;
static struct { int *before; struct { int *p, *q; } row[4]; int *after; } s;
int main (int i, char **argv)
{
  s.before = s.after = &a;
  s.row[i].p = &b;
  s.row[i].q = &c;
  __lfcpa_show (s.before); /* { dg-points-to "a" } */
  __lfcpa_show (s.after); /* { dg-points-to "a" } */
  __lfcpa_show (s.row[i].p); /* { dg-points-to "b, null" } */
  __lfcpa_show (s.row[3].q); /* { dg-points-to "c, null" } */
  return 0;
}
