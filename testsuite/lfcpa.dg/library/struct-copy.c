/* struct-copy.c: assignment keeps packed members, and the fields of long arrays, apart. */
#include <lfcpa/probe.h>
struct __attribute__ ((packed)) packed { char tag; int *x; short gap; int *y; };
struct big { int *head; char text[5000]; struct { int *x, *y; } rows[100000]; int *tail; };
static int a, b, c, old;
static struct big from, to;
void packed (void)
{
  struct packed p = { 1, &a, 2, &b }, q = { 1, &old, 2, &old };
  q = p;
  __lfcpa_show (q.x); /* { dg-points-to "a" } */
  __lfcpa_show (q.y); /* { dg-points-to "b" } */
}
void big (void)
{
  to.rows[7].x = to.tail = &old;
  from.rows[7].x = &a;
  from.rows[9000].y = &b;
  from.tail = &c;
  to = from;
  __lfcpa_show (to.rows[7].x);    /* { dg-points-to "a, null" } */
  __lfcpa_show (to.rows[9000].y); /* { dg-points-to "b, null" } */
  __lfcpa_show (to.tail);         /* { dg-points-to "c" } */
}
