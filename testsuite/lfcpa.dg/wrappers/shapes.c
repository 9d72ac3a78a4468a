/* shapes.c: wrappers that nest, retry, check, clear, copy, or return through a parameter. */
#include <lfcpa/probe.h>
#include <stdlib.h>
#include <string.h>
void collect (void);
static void *checked (void *p) { if (!p) abort (); return p; }
static void *through_check (size_t n) { return checked (malloc (n)); }
static void *nested (size_t n) { return through_check (n ? n : 1); }
static void *cleared (size_t n) { return memset (nested (n), 0, n); }
static char *duplicate (const char *s) { return strcpy (nested (strlen (s) + 1), s); }
static void *retrying (size_t n)
{
  void *p = malloc (n);
  for (int i = 0; !p && i < 3; i++) {
    collect ();
    p = malloc (n);
  }
  return p;
}
static void *recursive (size_t n) { void *p = malloc (n); return p ? p : recursive (n); }
static int out (void **result, size_t n) { *result = malloc (n); return *result == 0; }
static int passes_out (void **result, size_t n) { return out (result, n); }
static void *from_out (size_t n) { void *p; passes_out (&p, n); return p; }
static void *aligned (size_t n) { void *p = 0; posix_memalign (&p, 64, n); return p; }
void test (const char *text)
{
  __lfcpa_show (nested (8));       /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (cleared (8));      /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (duplicate (text)); /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (retrying (8));     /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (recursive (8));    /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (from_out (8));     /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (aligned (8));      /* { dg-points-to "heap@.-0, null" } */
  int **p;
  passes_out ((void **) &p, 8);
  __lfcpa_show (p); /* { dg-points-to "heap@.-1" } */
}
