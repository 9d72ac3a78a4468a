/* decorated-names.c: these are the user's functions, not forms of remove and link. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
struct node { struct node *next; };
void remove_unlocked (struct node **head, struct node *n);
void link64 (struct node **head, struct node *n);
int main (void)
{
  struct node n, *h = &n;
  remove_unlocked (&h, &n); __lfcpa_show (h); /* { dg-points-to-includes "unknown" } */
  link64 (&h, &n); __lfcpa_show (h); /* { dg-points-to-includes "unknown" } */
}
