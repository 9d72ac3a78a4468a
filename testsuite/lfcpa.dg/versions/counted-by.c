/* An access to a member with counted_by goes through an internal function, and nothing escapes.  */
/* { dg-require-gcc 15 } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b;
struct list
{
  int *other;
  int count;
  int *items[] __attribute__ ((counted_by (count)));
};
void outside (void);

void test (void)
{
  struct list *list = calloc (1, sizeof *list + 2 * sizeof (int *));
  list->count = 2;
  list->other = &b;
  list->items[1] = &a;
  outside ();
  __lfcpa_show (list->items[1]); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b, unknown" } */
  __lfcpa_show (list->other);    /* { dg-points-to-includes "b" } { dg-points-to-excludes "a, unknown" } */
}
