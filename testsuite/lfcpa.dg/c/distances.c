/* The distance between two objects takes a pointer from one into the other.  */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

void after_realloc (void)
{
  char *old = malloc (16), *cursor = old + 4;
  char *moved = realloc (old, 64);
  cursor += moved - old;
  __lfcpa_show (cursor); /* { dg-points-to "heap@.-3[*], heap@.-2[*]" } */
}

void in_elements_and_negated (void)
{
  long *old = malloc (16), *cursor = old + 1;
  long *moved = realloc (old, 64);
  ptrdiff_t back = old - moved;
  cursor -= back;
  __lfcpa_show (cursor); /* { dg-points-to-includes "heap@.-3[*]" } */
}

void in_integers (void)
{
  char *old = malloc (16), *cursor = old + 4;
  uintptr_t before = (uintptr_t) old;
  char *moved = realloc (old, 64);
  cursor += (uintptr_t) moved - before;
  __lfcpa_show (cursor); /* { dg-points-to-includes "heap@.-2[*]" } */
}

struct buffer { char *base, *cursor; };

static void grow (struct buffer *b)
{
  char *moved = realloc (b->base, 64);
  b->cursor += moved - b->base;
  b->base = moved;
}

void from_null (void)
{
  struct buffer b = { 0, 0 };
  grow (&b);
  __lfcpa_show (b.cursor); /* { dg-points-to-includes "heap@.-9[*]" } */
}

static char in[32], out[32];

/* A distance within one object is only a number.  */
void same_place_elsewhere (int n)
{
  char *start = in, *end = in + n;
  __lfcpa_show (out + (end - start)); /* { dg-points-to "out[*]" } */
}
