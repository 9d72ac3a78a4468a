/* xrealloc.c: a copy of a growing wrapper keeps the fields of the caller's type apart. */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct five { int *first, *second; long rest[3]; };
static int a, b, c;
static void *xrealloc (void *old, size_t size)
{
  void *p = old ? realloc (old, size) : malloc (size);
  if (!p)
    abort ();
  return p;
}
void test (int count)
{
  struct five *rows = 0;
  int **others = 0;
  for (int i = 0; i < count; i++) {
    rows = xrealloc (rows, (i + 1) * sizeof *rows);
    rows[i].first = &a;
    rows[i].second = &b;
    others = xrealloc (others, (i + 1) * sizeof *others);
    others[i] = &c;
  }
  __lfcpa_show (rows);           /* { dg-points-to "heap@.-6, null" } */
  __lfcpa_show (rows[0].second); /* { dg-points-to "?, b" } */
  __lfcpa_show (others[0]);      /* { dg-points-to "?, c" } */
}
