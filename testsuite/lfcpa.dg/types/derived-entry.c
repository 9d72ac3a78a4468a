/* A block is not firm if one of the wrappers that can make it asks for a larger size. */
/* { dg-options "-fwhole-program" } */
#include <stddef.h>
#include <lfcpa/probe.h>
int a, b;
struct entry { long hash; };
struct symbol { struct entry base; int *value; } declared = { { 0 }, &b };
static char ram[512];
static size_t used;
void *take (size_t n) { void *p = ram + used; used += n; return p; }
struct entry *new_entry (struct entry *e) { return e ? e : take (sizeof (struct entry)); }
struct entry *new_symbol (struct entry *e) { return new_entry (e ? e : take (sizeof (struct symbol))); }
int main (int argc, char **argv)
{
  struct symbol *made = (struct symbol *) new_symbol (NULL);
  struct symbol *either = argc > 1 ? made : &declared;
  either->value = &a;
  __lfcpa_alias (&either->value, (char *) made + offsetof (struct symbol, value)); /* { dg-alias may } */
  return 0;
}
