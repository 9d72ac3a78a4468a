/* names-table.c: one name of each kind. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct in { int n; int *p; };
struct holder { int n; struct in g; };
static struct { int n; struct in in[3]; } o;
static int a, *q[4];
static int compare (void) { return 0; }
int *outside (void);
int main (int argc, char **argv)
{
  int x, *never;
  __lfcpa_show (&a); /* { dg-points-to "a" } */
  __lfcpa_show ((void *) compare); /* { dg-points-to "compare" } */
  __lfcpa_show (&x); /* { dg-points-to "main::x" } */
  __lfcpa_show (&argc); /* { dg-points-to "main::argc" } */
  __lfcpa_show (&o.in[2].p); /* { dg-points-to "o.in[2].p" } */
  __lfcpa_show (&q[argc]); /* { dg-points-to "q[*]" } */
  struct holder *h = malloc (sizeof *h);
  __lfcpa_show (h); /* { dg-points-to "heap@.-1" } */
  __lfcpa_show (&h->g.p); /* { dg-points-to "heap@.-2.g.p" } */
  __lfcpa_show ("text"); /* { dg-points-to "string@." } */
  __lfcpa_show (0); /* { dg-points-to "null" } */
  __lfcpa_show (never); /* { dg-points-to "?" } */
  __lfcpa_show (outside ()); /* { dg-points-to "unknown" } */
  return 0;
}
