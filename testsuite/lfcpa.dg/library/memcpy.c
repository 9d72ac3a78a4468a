/* memcpy.c: a copy of known size keeps fields apart and replaces them; of unknown size, it adds. */
/* { dg-variants "-O0" "-O2" "-O0 -fno-builtin" "-O2 -D_FORTIFY_SOURCE=2" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <string.h>
struct three { int *x, *y, *z; };
static int a, b, c, old;
void known (void)
{
  struct three from = { &a, &b, &c }, to = { &old, &old, &old };
  struct three *result = memcpy (&to, &from, sizeof to);
  __lfcpa_show (to.x);      /* { dg-points-to "a" } */
  __lfcpa_show (result->z); /* { dg-points-to "c" } */
}
void unknown_size (size_t size, int i)
{
  struct three from[4] = { { &a, &b, &c }, { &a, &b, &c }, { &a, &b, &c }, { &a, &b, &c } };
  struct three to[4] = { { &old } };
  memcpy (to, from, size);
  __lfcpa_show (to[0].x); /* { dg-points-to "a, old" } */
  __lfcpa_show (to[i].y); /* { dg-points-to "b, null" } */
}
void overlapping (void)
{
  int *v[4] = { &a, &b, &c, &old };
  memmove (v + 1, v, 3 * sizeof *v);
  __lfcpa_show (v[1]); /* { dg-points-to "a" } */
  __lfcpa_show (v[2]); /* { dg-points-to "b" } */
  __lfcpa_show (v[3]); /* { dg-points-to "c" } */
}
void appending (void)
{
  int *from[3] = { &a, &b, &c }, *to[4];
  int **end = mempcpy (to, from, sizeof from);
  *end = &old;
  __lfcpa_show (to[3]); /* { dg-points-to "old" } */
}
void through_bytes (void)
{
  struct three from = { &a, &b, &c }, to;
  char bytes[sizeof from];
  memcpy (bytes, &from, sizeof from);
  memcpy (&to, bytes, sizeof to);
  __lfcpa_show (to.y); /* { dg-points-to "b" } */
}
