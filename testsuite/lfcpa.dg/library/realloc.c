/* realloc.c: the new block has the old one's contents, field by field. */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct five { int *first, *second; long rest[3]; };
static int a, b;
void test (int count, int i)
{
  struct five *old = malloc (count * sizeof *old);
  old[i].first = &a;
  old[i].second = &b;
  struct five *new = realloc (old, 2 * count * sizeof *new);
  __lfcpa_show (new);           /* { dg-points-to "heap@.-1" } */
  __lfcpa_show (new[i].first);  /* { dg-points-to "?, a" } */
  __lfcpa_show (new[i].second); /* { dg-points-to "?, b" } */
}
