/* Each call of a function that advances a cursor through its own memory makes an object. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b;
struct box { int *item; };

static char ram[512];
static size_t used;
void *by_count (size_t n) { void *p = ram + used; used += n; return p; }

static char heap[512], *top = heap;
void *by_pointer (size_t n) { char *p = top; top += n; return p; }

struct region { unsigned taken; char bytes[512]; };
void *by_member (struct region *r, unsigned n) { void *p = r->bytes + r->taken; r->taken += n; return p; }

struct chunk { struct chunk *older; };
struct arena { char *next; size_t left; struct chunk *chunks; };
void *by_chunks (struct arena *arena, size_t n)
{
  if (n > arena->left)
    {
      struct chunk *chunk = malloc (4096);
      chunk->older = arena->chunks;
      arena->chunks = chunk;
      arena->next = (char *) (chunk + 1);
      arena->left = 4096 - sizeof *chunk;
    }
  arena->next += n;
  arena->left -= n;
  return arena->next - n;
}
void *cleared (struct arena *arena, size_t n) { return memset (by_chunks (arena, n), 0, n); }
void rewind_to (struct arena *arena, void *block) { arena->next = block; }
void destroy (struct arena *arena)
{
  for (struct chunk *chunk = arena->chunks, *older; chunk; chunk = older)
    older = chunk->older, free (chunk);
}

int main (void)
{
  struct box *x = by_count (sizeof *x);
  struct box *y = by_count (sizeof *y);
  x->item = &a, y->item = &b;
  __lfcpa_show (x); /* { dg-points-to "heap@.-3" } */
  __lfcpa_show (x->item); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */

  x = by_pointer (sizeof *x);
  __lfcpa_show (x); /* { dg-points-to "heap@.-1" } */

  static struct region region;
  x = by_member (&region, sizeof *x);
  __lfcpa_show (x); /* { dg-points-to "heap@.-1" } */

  struct arena arena = { 0 };
  x = by_chunks (&arena, sizeof *x);
  y = cleared (&arena, sizeof *y);
  __lfcpa_show (x); /* { dg-points-to "heap@.-2" } */
  __lfcpa_show (y); /* { dg-points-to "heap@.-2" } */
  rewind_to (&arena, y);
  destroy (&arena);
  return 0;
}
