/* function-pointer.c: a wrapper, or malloc itself, reached through a pointer. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct heap { void *(*allocate) (void *, size_t); void *data; };
int a, b;
static void *default_allocate (void *data, size_t size) { return malloc (size); }
static void *heap_allocate (struct heap *heap, size_t size)
{
  return heap->allocate (heap->data, size);
}
void *(*hook) (size_t) = malloc;
int main (void)
{
  struct heap heap = { default_allocate, 0 };
  int **one = heap.allocate (0, 8);
  int **two = heap_allocate (&heap, 8);
  int **three = hook (8);
  __lfcpa_show (one);   /* { dg-points-to "heap@.-3" } */
  __lfcpa_show (two);   /* { dg-points-to "heap@.-3" } */
  __lfcpa_show (three); /* { dg-points-to "heap@.-3" } */
  *one = &a;
  *two = &b;
  __lfcpa_show (*one); /* { dg-points-to "a" } */
  return 0;
}
