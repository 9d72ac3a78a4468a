/* xmalloc.c: two calls of a wrapper give two objects, with the caller's position and type. */
/* { dg-variants "-O0" "-O2" "-O0 -fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdio.h>
#include <stdlib.h>
struct pair { int *first, *second; };
static int a, b;
void *xmalloc (size_t size)
{
  void *p = malloc (size);
  if (!p) {
    fprintf (stderr, "out of memory\n");
    exit (1);
  }
  return p;
}
int main (void)
{
  struct pair *one = xmalloc (sizeof *one);
  struct pair *two = xmalloc (sizeof *two);
  one->second = &a;
  two->second = &b;
  __lfcpa_show (one);          /* { dg-points-to "heap@.-4" } */
  __lfcpa_show (&two->second); /* { dg-points-to "heap@.-4.second" } */
  __lfcpa_show (one->second);  /* { dg-points-to "a" } */
  __lfcpa_show (two->second);  /* { dg-points-to "b" } */
  return 0;
}
