/* through-pointer.c: a library function keeps its model when it is called through a pointer. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
#include <string.h>
int a, b;
void *(*copy) (void *, const void *, size_t) = memcpy;
void (*release) (void *) = free;
int main (void)
{
  int *from[2] = { &a, &b }, *to[2] = { 0, 0 };
  copy (to, from, sizeof to);
  __lfcpa_show (to[1]); /* { dg-points-to "b, null" } */
  int **block = malloc (sizeof *block);
  *block = &a;
  __lfcpa_show (*block); /* { dg-points-to "a" } */
  release (block);
  return 0;
}
