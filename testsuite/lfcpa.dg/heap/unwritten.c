/* unwritten.c: a member keeps its first value wherever some path can leave it unwritten. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a;
struct node { int *data; };
struct node *kept[4];
int main (int count, char **arguments)
{
  struct node *before = NULL;
  while (count--)
    {
      struct node *sometimes = malloc (sizeof *sometimes);
      if (count & 1)
        sometimes->data = &a;
      kept[0] = sometimes;

      struct node *one = malloc (sizeof *one);
      struct node *other = calloc (1, sizeof *other);
      (count & 2 ? one : other)->data = &a;
      kept[1] = one;
      kept[2] = other;

      struct node *now = malloc (sizeof *now);
      if (before)
        before->data = &a;
      kept[3] = before = now;
    }
  __lfcpa_show (kept[0]->data); /* { dg-points-to "?, a" } */
  __lfcpa_show (kept[1]->data); /* { dg-points-to "?, a" } */
  __lfcpa_show (kept[2]->data); /* { dg-points-to "a, null" } */
  __lfcpa_show (kept[3]->data); /* { dg-points-to "?, a" } */
}
