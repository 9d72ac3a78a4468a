/* Each object that is finished on an obstack is one of its own, and holds what was grown into it. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <obstack.h>
#include <stdlib.h>
#include <lfcpa/probe.h>
#define obstack_chunk_alloc malloc
#define obstack_chunk_free free
int a, b, c;
struct box { int *item; };
int main (void)
{
  struct obstack stack;
  obstack_init (&stack);
  struct box *x = obstack_alloc (&stack, sizeof *x);
  struct box *y = obstack_alloc (&stack, sizeof *y);
  x->item = &a, y->item = &b;
  __lfcpa_show (x); /* { dg-points-to "heap@.-3" } */
  __lfcpa_show (x->item); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */
  obstack_ptr_grow (&stack, &c);
  void **grown = obstack_finish (&stack);
  __lfcpa_show (grown[0]); /* { dg-points-to-includes "c" } */
  return 0;
}
