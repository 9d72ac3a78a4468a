/* declared.c: the malloc attribute and the `allocator` option give a fresh object per call,
   and the allocator's other effects stay. */
/* { dg-additional-options "-fplugin-arg-liblfcpa-allocator=named,named_copy" } */
#include <lfcpa/probe.h>
#include <string.h>
struct handle { int *inside; };
static int a, b, used, *marker;
static char pool[4096];
__attribute__ ((malloc)) static void *carve (size_t size)
{
  marker = &b;
  used += size;
  return pool + used - size;
}
static void *named (size_t size) { return pool + (used += size); }
static void *named_copy (void *from, size_t size) { return memcpy (pool + used, from, size); }
static void *over_pool (size_t size) { return carve (size); }
__attribute__ ((malloc)) void *absent (size_t);
__attribute__ ((malloc)) struct handle *open_handle (void);
void test (void)
{
  marker = &a;
  int **one = carve (8);
  int **two = carve (8);
  __lfcpa_show (marker); /* { dg-points-to "b" } */
  *one = &a;
  *two = &b;
  __lfcpa_show (one);           /* { dg-points-to "heap@.-5" } */
  __lfcpa_show (*one);          /* { dg-points-to "a" } */
  __lfcpa_show (named (8));     /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (over_pool (8)); /* { dg-points-to "heap@.-0" } */
  int **copy = named_copy (two, 8);
  __lfcpa_show (*copy); /* { dg-points-to-includes "b" } */
  int **bytes = absent (8);
  __lfcpa_show (bytes);                  /* { dg-points-to "heap@.-1" } */
  __lfcpa_show (*bytes);                 /* { dg-points-to "?" } */
  __lfcpa_show (open_handle ()->inside); /* { dg-points-to "unknown" } */
}
