/* table.c: one name of each kind. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct in { int n; int *p; };
struct out { long tag; struct in in[3]; } o;
struct cell { long key; struct { int *e, *f; } g; };
int a, *q[10];
int compare (void) { return 0; }
void test (int i, int *outside)
{
  static int kept;
  int x, *never;
  struct cell *h = malloc (sizeof *h);
  __lfcpa_show (&a);         /* { dg-points-to "a" } */
  __lfcpa_show (compare);    /* { dg-points-to "compare" } */
  __lfcpa_show (&x);         /* { dg-points-to "test::x" } */
  __lfcpa_show (&kept);      /* { dg-points-to "test::kept" } */
  __lfcpa_show (&o.in[2].p); /* { dg-points-to "o.in[2].p" } */
  __lfcpa_show (&q[i]);      /* { dg-points-to "q[*]" } */
  __lfcpa_show (h);          /* { dg-points-to "heap@table.c:14" } */
  __lfcpa_show (&h->g.f);    /* { dg-points-to "heap@table.c:14.g.f" } */
  __lfcpa_show ("text");     /* { dg-points-to "string@table.c:23" } */
  __lfcpa_show (0);          /* { dg-points-to "null" } */
  __lfcpa_show (never);      /* { dg-points-to "?" } */
  __lfcpa_show (outside);    /* { dg-points-to "unknown" } */
}
