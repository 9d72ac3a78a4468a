/* cookie.c: an unbuffered stream hands the caller's own text to the callback. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
static char text[] = "hello";
static const char *seen;
static ssize_t put (void *c, const char *buf, size_t n)
{
  __lfcpa_alias (buf, text); /* { dg-alias may } */
  printf ("buf==text %d\n", buf == text);
  return n;
}
int main (void)
{
  FILE *f = fopencookie (0, "w", (cookie_io_functions_t){ .write = put });
  setvbuf (f, 0, _IONBF, 0);
  fputs (text, f);
  fclose (f);
}
