/* own-malloc.c: the library allocates with the program's malloc. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdio.h>
#include <string.h>
static _Alignas (16) char pool[1 << 16];
static size_t used;
static int a, b, *last;
void *malloc (size_t n) { last = &b; used += (n + 15) & -16; return pool + sizeof pool - used; }
void free (void *p) {}
void *calloc (size_t count, size_t size) { return malloc (count * size); }
void *realloc (void *p, size_t n) { void *q = malloc (n); return p ? memmove (q, p, n) : q; }
int main (int argc, char **argv)
{
  last = &a;
  char *copy = strdup (argv[0]);
  __lfcpa_show (last); /* { dg-points-to-includes "b" } */
  __lfcpa_show (copy); /* { dg-points-to-includes "pool[*]" } */
  last = &a;
  printf ("%s\n", copy);
  __lfcpa_show (last); /* { dg-points-to-includes "a, b" } */
}
