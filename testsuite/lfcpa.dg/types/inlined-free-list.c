/* A block that refills a free list in place is not firm, since it comes back as other types. */
/* { dg-options "-fwhole-program" } */
#include <stdlib.h>
#include <lfcpa/probe.h>
int a, b;
struct slot { struct slot *next; } *slots;
struct pair { int *first; long second; };
struct turned { long count; int *data; } declared = { 0, &b };
int main (int argc, char **argv)
{
  void *block = slots;
  if (block)
    slots = ((struct slot *) block)->next;
  else
    {
      struct pair *made = malloc (sizeof *made);
      made->first = &b;
      block = made;
    }
  ((struct slot *) block)->next = slots;
  slots = block;
  struct turned *again = argc > 1 ? (struct turned *) slots : &declared;
  __lfcpa_alias (&again->data, (char *) block + sizeof (long)); /* { dg-alias may } */
  return 0;
}
