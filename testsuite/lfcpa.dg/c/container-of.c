/* container-of.c: a member's address leads back to its struct. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stddef.h>
struct link { struct link *next; };
struct item { int *first; struct link link; int *last; };
int a, b;
int main (void)
{
  struct item item = { &a, { 0 }, &b };
  struct link *l = &item.link;
  struct item *back = (struct item *) ((char *) l - offsetof (struct item, link));
  __lfcpa_show (back); /* { dg-points-to "main::item" } */
  __lfcpa_show (back->first); /* { dg-points-to "a" } */
  __lfcpa_show (back->last); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
