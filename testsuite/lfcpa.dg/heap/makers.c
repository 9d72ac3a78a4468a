/* makers.c: each call of a constructor has its own objects, and two within it stay two. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a, b;
struct item { struct item *next; int *data; };
struct list { struct item *head; int **spare; };
static struct list *list_new (void)
{
  struct list *l = malloc (sizeof *l);
  l->head = NULL;
  l->spare = calloc (4, sizeof (int *));
  return l;
}
static void list_add (struct list *l, int *data)
{
  struct item *i = malloc (sizeof *i);
  i->data = data;
  i->next = l->head;
  l->head = i;
}
int main (int count, char **arguments)
{
  struct list *x = list_new ();
  struct list *y = list_new ();
  while (count--)
    {
      list_add (x, &a);
      list_add (y, &b);
    }
  __lfcpa_show (x); /* { dg-points-to "heap@.-7" } */
  __lfcpa_show (x->spare); /* { dg-points-to "heap@makers.c:25#2" } */
  __lfcpa_show (x->head); /* { dg-points-to "heap@.-5, null" } */
  __lfcpa_show (x->head->data); /* { dg-points-to "a" } */
  __lfcpa_show (y->head->next->data); /* { dg-points-to "b" } */
}
