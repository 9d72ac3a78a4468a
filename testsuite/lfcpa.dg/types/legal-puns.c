/* What C or GCC allows still meets. Each member also holds c, so the net plays no part. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct head { int kind; int *p; };
struct wide { int kind; int *q; long more; };
union either { struct { long n; int *x; } one; struct { char *s; char *y; } two; };
struct link { struct link *next; };
struct item { int *data; struct link link; };
typedef long __attribute__ ((may_alias)) any_long;
void set (int **slot, int *value) { *slot = value; }
void set_any (void **slot, void *value) { *slot = value; }
void set_at (void *object, size_t offset, int *value) { *(int **) ((char *) object + offset) = value; }
struct wide *as_wide (void *p) { return p; }

int main (int argc, char **argv)
{
  struct head *h = malloc (argc * 32);
  h->p = &c;
  as_wide (h)->q = &a;
  __lfcpa_show (h->p); /* { dg-points-to-includes "a" } */

  union either *u = malloc (argc * 16);
  u->one.x = &c;
  u->two.y = (char *) &a;
  __lfcpa_show (u->one.x); /* { dg-points-to-includes "a" } */

  struct item *by_address = malloc (argc * 16);
  by_address->data = &c;
  set (&by_address->data, &a);
  if (argc > 2)
    set_any ((void **) &by_address->data, &b);
  __lfcpa_show (by_address->data); /* { dg-points-to-includes "a, b" } */

  struct item *first = malloc (argc * 16);
  first->data = &c;
  set ((int **) first, &a);
  __lfcpa_show (first->data); /* { dg-points-to-includes "a" } */

  struct wide *by_offset = malloc (argc * 32);
  by_offset->q = &c;
  set_at (by_offset, argc * 8, &a);
  __lfcpa_show (by_offset->q); /* { dg-points-to-includes "a" } */

  struct item item = { &b };
  struct link *link = &item.link;
  __lfcpa_show (((struct item *) ((char *) link - offsetof (struct item, link)))->data); /* { dg-points-to "b" } */

  struct item *aliased = malloc (argc * 16);
  aliased->data = &c;
  *(any_long *) aliased = (long) &a;
  __lfcpa_show (aliased->data); /* { dg-points-to-includes "a" } */
  return 0;
}
