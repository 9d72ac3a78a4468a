/* older.c: a pointer leads to the newest block only until its site can have run again. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a, b, c;
struct node { int *data; struct node *next; };
struct node *kept, *called_back;
void run (void (*) (void));
static void by_a_loop (int count)
{
  for (struct node *before = 0; count--;)
    {
      struct node *n = malloc (sizeof *n);
      n->data = &a;
      if (before)
        before->data = &b;
      __lfcpa_show (n->data); /* { dg-points-to-includes "a" } */
      n->data = &c;
      if (before)
        __lfcpa_show (before->data); /* { dg-points-to-includes "b" } */
      before = n;
    }
}
static void by_recursion (int depth)
{
  struct node *n = malloc (sizeof *n);
  n->data = &a;
  if (depth)
    by_recursion (depth - 1);
  __lfcpa_show (n->data); /* { dg-points-to-includes "a" } */
  n->data = &b;
}
static void through_memory (int count)
{
  while (count--)
    {
      struct node *n = malloc (sizeof *n);
      n->data = &a;
      n->next = kept;
      kept = n;
      kept->data = &b;
      if (count & 1)
        rand ();
      __lfcpa_show (n->data); /* { dg-points-to-includes "b" } */
    }
}
static void by_outside_code (void)
{
  struct node *n = malloc (sizeof *n);
  n->data = &a;
  n->next = called_back;
  called_back = n;
  run (by_outside_code);
  n->data = &b;
  /* The block that the callback made is the newest now, and may not have been overwritten. */
  __lfcpa_show (called_back->data); /* { dg-points-to-includes "a, b" } */
}
static void by_distance (int count)
{
  for (struct node *before = 0; count--;)
    {
      struct node *n = malloc (sizeof *n);
      n->data = &a;
      if (before)
        {
          struct node *same = (struct node *) ((char *) n + ((char *) before - (char *) n));
          __lfcpa_show (same->data); /* { dg-points-to-includes "b" } */
        }
      n->data = &b;
      before = n;
    }
}
int main (int count, char **arguments)
{
  by_a_loop (count);
  by_recursion (count);
  through_memory (count);
  by_outside_code ();
  by_distance (count);
}
