/* overwritten.c: in a loop that keeps its blocks, a store to the newest replaces its value. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a, b, c, *other;
struct node { int *data; struct node *next; };
struct node *kept;
static void note (void) { other = &c; }
static void set (struct node *n, int *data) { n->data = data; }
static int *get (struct node *n) { return n->data; }
static void init (struct node *n) { n->data = 0; n->next = 0; }
static struct node *make (void)
{
  struct node *n = malloc (sizeof *n);
  n->data = &a;
  return n;
}
static void look (struct node *n) { __lfcpa_show (n->data); } /* { dg-points-to "b" } */
int main (int count, char **arguments)
{
  struct node *list = 0;
  for (int i = 0; i < count; i++)
    {
      struct node *n = malloc (sizeof *n);
      init (n);
      set (n, &a);
      note ();
      __lfcpa_show (get (n)); /* { dg-points-to "a" } */
      if (count > 2)
        set (n, &b);
      else
        n->data = &c;
      for (int j = 0; j < i; j++)
        note ();
      __lfcpa_show (n->data); /* { dg-points-to "b, c" } */
      n->next = list;
      list = n;
    }
  __lfcpa_show (list->next->data); /* { dg-points-to "b, c" } */

  list = 0;
  for (int i = 0; i < count; i++)
    {
      struct node *n = make ();
      n->data = &b;
      look (n);
      n->next = list;
      list = n;
    }
  __lfcpa_show (list->next->data); /* { dg-points-to "b" } */

  /* A block can be linked first, and filled in afterwards. */
  for (int i = 0; i < count; i++)
    {
      struct node *n = malloc (sizeof *n);
      n->next = kept;
      kept = n;
      __lfcpa_show (kept->data); /* { dg-points-to "?, a" } */
      n->data = &a;
    }
  __lfcpa_show (kept->data); /* { dg-points-to "a" } */
}
