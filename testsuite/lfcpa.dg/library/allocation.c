/* allocation.c: each allocating call is a heap object, which starts as `?` or as null. */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
struct pair { int *first, *second; };
int a, b;
int main (void)
{
  struct pair *fresh = malloc (sizeof *fresh);
  __lfcpa_show (fresh);        /* { dg-points-to "heap@.-1" } */
  __lfcpa_show (fresh->first); /* { dg-points-to "?" } */
  struct pair *zeroed = calloc (1, sizeof *zeroed);
  __lfcpa_show (zeroed->first); /* { dg-points-to "null" } */
  char *text = strdup ("text");
  __lfcpa_show (text); /* { dg-points-to "heap@.-1" } */
  void *aligned = &a;
  posix_memalign (&aligned, 64, 64);
  __lfcpa_show (aligned); /* { dg-points-to "a, heap@.-1" } */
  char *line = 0;
  size_t size = 0;
  getline (&line, &size, stdin);
  __lfcpa_show (line); /* { dg-points-to "heap@.-1, null" } */
  char *message;
  asprintf (&message, "%d", a);
  __lfcpa_show (message); /* { dg-points-to "heap@.-1" } */
  int **pages = mmap (0, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  __lfcpa_show (pages);  /* { dg-points-to "heap@.-1" } */
  __lfcpa_show (*pages); /* { dg-points-to "null" } */
  int **file = mmap (0, 4096, PROT_READ, MAP_SHARED, 3, 0);
  __lfcpa_show (*file); /* { dg-points-to-includes "unknown" } */
  free (fresh);
  return 0;
}
