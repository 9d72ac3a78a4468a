/* bottom-overlaps.c: an unknown index reads and adds to every element, and a constant one still
   kills. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c, d;
void test (int i)
{
  int *q[3] = { &a, &b, &b };
  __lfcpa_show (q[i]); /* { dg-points-to "a, b" } */
  q[i] = &c;
  __lfcpa_show (q[0]); /* { dg-points-to "a, c" } */
  __lfcpa_show (q[1]); /* { dg-points-to "b, c" } */
  q[0] = &d;
  __lfcpa_show (q[0]); /* { dg-points-to "d" } */
  __lfcpa_show (q[2]); /* { dg-points-to "b, c" } */
  __lfcpa_show (q[i]); /* { dg-points-to "b, c, d" } */
}
