/* newest.c: a store to the block just made replaces its value, and leaves older blocks theirs. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
#include <string.h>
int a, b, c;
struct node { struct node *next; int *data, *late; };
struct node *all, *only;
static void set (struct node *n, int *data) { n->data = data; }
static void scratch (void)
{
  struct node *n = malloc (sizeof *n);
  set (n, &a);
  set (n, &b);
  __lfcpa_show (n->data); /* { dg-points-to "b" } */
  free (n);
}
static int **zeroed (size_t size, size_t cleared)
{
  int **whole = malloc (size), **part = malloc (size);
  memset (whole, 0, size);
  memset (part, 0, cleared);
  __lfcpa_show (whole[cleared]); /* { dg-points-to "null" } */
  __lfcpa_show (part[cleared]); /* { dg-points-to "?, null" } */
}
static void cleared_by_the_next_size (int count)
{
  int **block = 0;
  for (size_t size = 64; count-- > 0; size /= 2)
    {
      if (block)
        {
          memset (block, 0, size);
          __lfcpa_show (block[count]); /* { dg-points-to "?, null" } */
        }
      block = malloc (size);
    }
}
int main (int count, char **arguments)
{
  cleared_by_the_next_size (count);
  only = malloc (sizeof *only);
  __lfcpa_show (only->data); /* { dg-points-to "?" } */
  set (only, &a);
  set (only, &b);
  __lfcpa_show (only->data); /* { dg-points-to "b" } */

  while (count--)
    {
      scratch ();
      zeroed (8 * count, count);
      struct node *n = malloc (sizeof *n);
      __lfcpa_show (n->data); /* { dg-points-to-includes "?" } */
      set (n, count & 1 ? &a : &b);
      n->next = all;
      all = n;
      n->late = &c;
      __lfcpa_show (n->late); /* { dg-points-to "c" } */
    }
  __lfcpa_show (all->next->data); /* { dg-points-to "a, b" } */
  __lfcpa_show (all->next->late); /* { dg-points-to "c" } */
}
