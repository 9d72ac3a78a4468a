/* fmemopen.c: a flush writes the stream's buffer. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
static int a, b;
int main (void)
{
  struct { int *p; long pad; } rec;
  FILE *f = fmemopen (&rec, sizeof rec, "r+");
  rec.p = &a;
  int *src = &b;
  fwrite (&src, sizeof src, 1, f);
  fflush (f);
  int *p = rec.p;
  __lfcpa_alias (p, &b); /* { dg-alias may } */
  printf ("p is %s\n", p == &b ? "b" : "a");
}
