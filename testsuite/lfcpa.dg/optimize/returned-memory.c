/* From GCC 14, memory that only the result leads to has not escaped.  Stores to it must stay.  */
/* { dg-do run } */
#include <stdlib.h>
#define APART __attribute__ ((noinline, noclone))
struct node { struct node *next; int value; };
static APART int *place (struct node *node) { return &node->value; }

static APART struct node *make (void)
{
  struct node *first = malloc (sizeof *first), *second = malloc (sizeof *second);
  first->next = second;
  first->value = 1;
  second->value = 2;
  return first;
}

static APART struct node *make_through_call (void)
{
  struct node *node = malloc (sizeof *node);
  *place (node) = 3;
  return node;
}

int main (void)
{
  struct node *list = make ();
  return list->value != 1 || list->next->value != 2 || make_through_call ()->value != 3;
}
