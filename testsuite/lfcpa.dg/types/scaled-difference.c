/* The index of an element in one array, used in another, does not carry a pointer across. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
struct entry { long key, value, flags; } entries[8];
long counts[8];
int main (int argc, char **argv)
{
  struct entry *first = argc > 1 ? entries : 0;
  long *table = argc > 1 ? counts : 0;
  __lfcpa_show (table + (&entries[argc] - first)); /* { dg-points-to-excludes "entries[*].key, entries[*], entries[*].value" } */
  /* { dg-points-to-includes "counts[*]" {} .-1 } */
  return 0;
}
