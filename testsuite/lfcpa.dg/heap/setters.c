/* setters.c: what a callee has stored last is what its caller loads, in blocks that a loop keeps. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a, b, c;
struct node { struct node *next; int *data; } *all;
static void set (struct node *n, int *data) { n->data = data; }
static void reset (struct node *n) { set (n, &c); n->next = all; }
static void set_if (struct node *n, int *data, int really) { if (really) n->data = data; }
static void set_both (struct node *n, struct node *other) { n->data = &a; other->data = &b; }
static struct node *make (int *data)
{
  struct node *n = malloc (sizeof *n);
  n->next = all;
  n->data = data;
  return all = n;
}
int main (int count, char **arguments)
{
  while (count--)
    {
      struct node *n = make (&a);
      __lfcpa_show (n->data); /* { dg-points-to "a" } */
      set (n, &b);
      __lfcpa_show (n->data); /* { dg-points-to "b" } */
      reset (n);
      __lfcpa_show (n->data); /* { dg-points-to "c" } */
      set_if (n, &a, count & 1);
      __lfcpa_show (n->data); /* { dg-points-to-includes "a, c" } */
      if (count & 2)
        set (n, &a);
      else
        set (n, &b);
      __lfcpa_show (n->data); /* { dg-points-to-includes "a, b" } */
      set_both (n, all);
      __lfcpa_show (n->data); /* { dg-points-to-includes "b" } */
    }
}
