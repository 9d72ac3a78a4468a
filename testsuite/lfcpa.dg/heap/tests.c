/* tests.c: a comparison narrows a pointer on each of its edges, and an access after it. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a, b, fallback;
int *global;
struct node { int *data; } *nodes[2];
static int *or_fallback (int *p) { return p ? p : &fallback; }
int main (int count, char **arguments)
{
  int *p = count > 2 ? &a : count > 1 ? &b : NULL;
  if (p)
    __lfcpa_show (p); /* { dg-points-to "a, b" } */
  else
    __lfcpa_show (p); /* { dg-points-to "null" } */
  if (__builtin_expect (p != &a, 1))
    __lfcpa_show (p); /* { dg-points-to "b, null" } */
  else
    __lfcpa_show (p); /* { dg-points-to "a" } */
  __lfcpa_show (p); /* { dg-points-to "a, b, null" } */
  __lfcpa_show (or_fallback (&a)); /* { dg-points-to "a" } */

  global = p;
  if (!global)
    global = &fallback;
  __lfcpa_show (global); /* { dg-points-to "a, b, fallback" } */

  for (int i = 0; i < 2; i++)
    (nodes[i] = calloc (1, sizeof (struct node)))->data = p;
  struct node *n = nodes[count & 1];
  if (n->data)
    __lfcpa_show (n->data); /* { dg-points-to "a, b" } */

  *p = 1;
  __lfcpa_show (p); /* { dg-points-to "a, b" } */
}
